using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>
/// The bound of a fix at the middle of each cell of a field, from the sensors that would be awake for a target there.
/// </summary>
internal sealed class BoundMap
{
    private const int CellsAcross = 72;

    // Positions for a new sensor are tried on the corners of every so many cells.
    private const int CellsBetweenCandidates = 3;

    private readonly Deployment _deployment;
    private readonly double _powerSigmaDb;

    // For each cell: all its sensors' information, and what is left when a nearer sensor takes the furthest one's turn.
    private readonly (double X, double Y, FixBound All, FixBound Nearer, double ReachM)[] _cells;

    public BoundMap(Deployment deployment, IReadOnlyList<Node> sensors, double powerSigmaDb)
    {
        _deployment = deployment;
        _powerSigmaDb = powerSigmaDb;
        Sensors = sensors;
        double cellM = Area.Span / CellsAcross;
        Columns = Math.Max((int)Math.Round(Area.Width / cellM), 2);
        Rows = Math.Max((int)Math.Round(Area.Height / cellM), 2);
        PointIndex<Node> index = new(sensors, node => (node.X, node.Y));
        int awake = deployment.Filter.ActiveSensors;
        _cells = [.. Enumerable.Range(0, Columns * Rows).Select(cell =>
        {
            (double x, double y) = Area.At(((cell % Columns) + 0.5) / Columns, ((cell / Columns) + 0.5) / Rows);
            Node[] near = [.. index.Nearest(x, y, awake).Select(found => found.Item)];
            return (x, y, FixBound.Of(near, x, y), FixBound.Of(near.Take(awake - 1), x, y),
                near.Length < awake ? double.PositiveInfinity : near[^1].DistanceTo(x, y));
        })];
        ErrorsM = [.. _cells.Select(cell => Capped(cell.All))];
    }

    public Area Area => _deployment.Area;

    public IReadOnlyList<Node> Sensors { get; }

    public int Columns { get; }

    public int Rows { get; }

    /// <summary>Row by row from the least y. Where nothing fixes the target, the error is <see cref="BlindM"/>.</summary>
    public IReadOnlyList<double> ErrorsM { get; }

    /// <summary>The area's diagonal, which no error need exceed.</summary>
    public double BlindM => Area.Diagonal;

    public double RmsM => Math.Sqrt(ErrorsM.Average(error => error * error));

    public (double X, double Y) CentreOf(int cell) => (_cells[cell].X, _cells[cell].Y);

    /// <summary>The map with one more sensor, last in its list, where it lowers <see cref="RmsM"/> most.</summary>
    public BoundMap WithBestPlaced(NodeSensor sensor, CancellationToken cancellation)
    {
        int across = (Columns + CellsBetweenCandidates - 1) / CellsBetweenCandidates;
        int up = (Rows + CellsBetweenCandidates - 1) / CellsBetweenCandidates;
        double[] squares = MonteCarlo.Each(
            (across + 1) * (up + 1), i => SquaresWith(sensor, Candidate(i).X, Candidate(i).Y), null, cancellation);
        (double x, double y) = Candidate(squares.Index().MinBy(sum => sum.Item).Index);
        return new(_deployment, [.. Sensors, new Node("", x, y) { Sensor = sensor }], _powerSigmaDb);

        (double X, double Y) Candidate(int i) =>
            Area.At((double)(i % (across + 1)) / across, (double)(i / (across + 1)) / up);
    }

    private double Capped(FixBound bound) => Math.Min(bound.ErrorM(_powerSigmaDb), BlindM);

    private double SquaresWith(NodeSensor sensor, double x, double y)
    {
        double sum = 0;
        for (int i = 0; i < _cells.Length; i++)
        {
            (double dx, double dy) = (_cells[i].X - x, _cells[i].Y - y);
            bool isAwake = (dx * dx) + (dy * dy) < _cells[i].ReachM * _cells[i].ReachM;
            double errorM = isAwake ? Capped(_cells[i].Nearer + FixBound.Of(sensor, dx, dy)) : ErrorsM[i];
            sum += errorM * errorM;
        }

        return sum;
    }
}
