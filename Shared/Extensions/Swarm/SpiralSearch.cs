using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Swarm;

/// <summary>The centres of the discs that a search tries: a square spiral out from the last position, within the area.</summary>
internal sealed class SpiralSearch(Box area, int pitch)
{
    public int X;
    public int Y;

    private readonly Box _area = area;
    private readonly int _pitch = pitch;
    private int _fromX;
    private int _fromY;
    private int _column;
    private int _row;

    public void Begin(int x, int y)
    {
        X = _fromX = (int)Fixed.Clamp(x, _area.MinX >> SwarmConfig.CellShift, _area.MaxX >> SwarmConfig.CellShift);
        Y = _fromY = (int)Fixed.Clamp(y, _area.MinY >> SwarmConfig.CellShift, _area.MaxY >> SwarmConfig.CellShift);
        _column = _row = 0;
    }

    /// <summary>Goes to the next centre, and back to the first after the last.</summary>
    public void Advance()
    {
        Box area = _area;
        long rings = ((Fixed.Max(area.MaxX - area.MinX, area.MaxY - area.MinY) >> SwarmConfig.CellShift) / _pitch) + 1;
        do
        {
            // The side of the square that the spiral is on decides its next move.
            if (_row <= _column && _row <= -_column)
            {
                _column++;
            }
            else if (_row < _column)
            {
                _row++;
            }
            else if (_row > -_column)
            {
                _column--;
            }
            else
            {
                _row--;
            }

            if (_column > rings)
            {
                _column = _row = 0;
            }

            X = _fromX + (_column * _pitch);
            Y = _fromY + (_row * _pitch);
        }
        while (!IsNear(X, area.MinX, area.MaxX) || !IsNear(Y, area.MinY, area.MaxY));
    }

    private bool IsNear(int cell, int min, int max) =>
        cell >= (min >> SwarmConfig.CellShift) - (_pitch / 2) && cell <= (max >> SwarmConfig.CellShift) + (_pitch / 2);
}
