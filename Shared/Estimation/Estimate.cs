namespace NanoMote.Estimation;

/// <summary>The mean position and velocity of a belief, and the covariance of its position.</summary>
internal sealed class Estimate
{
    public int X;
    public int Y;
    public int U;
    public int V;
    public long VarX;
    public long CovXY;
    public long VarY;

    public void CopyFrom(Estimate other)
    {
        X = other.X;
        Y = other.Y;
        U = other.U;
        V = other.V;
        VarX = other.VarX;
        CovXY = other.CovXY;
        VarY = other.VarY;
    }
}
