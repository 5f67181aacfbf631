namespace NanoMote.Estimation;

/// <summary>The mean position and velocity of a belief, with the covariance of the one and the variance of the other.</summary>
internal class Estimate
{
    public int X;
    public int Y;
    public int U;
    public int V;
    public long VarX;
    public long CovXY;
    public long VarY;

    /// <summary>The mean of the variances of the two velocity components.</summary>
    public long VarVelocity;

    /// <summary>The number of the track, from 1 to 255. Only an estimate of one of several targets stores it.</summary>
    public virtual int Target => 1;

    public void CopyFrom(Estimate other)
    {
        X = other.X;
        Y = other.Y;
        U = other.U;
        V = other.V;
        VarX = other.VarX;
        CovXY = other.CovXY;
        VarY = other.VarY;
        VarVelocity = other.VarVelocity;
    }
}
