namespace NanoMote.Estimation;

/// <summary>
/// The standard filter's tuning constants, but for the gate's width, <see cref="SensorModel.GateSigmas"/>. A value that is called
/// empirical has no recorded derivation.
/// </summary>
internal static class FilterTuning
{
    // A reading is nonlinear if its sensor is within NearSpreads of the cloud's mean; or within FarSpreads, if over one spread
    // its ring leaves the tangent by 1/BendRatio of its width. Particle kernels blur a slight bend. All are empirical.
    public const int NearSpreads = 3;
    public const int FarSpreads = 10;
    public const int KernelFarSpreads = 6;
    public const int BendRatio = 16;

    // A reading's negative log-likelihood levels off here, so that one outlier cannot outvote the rest. Empirical.
    public const int CeilingNats = 12;

    // Information is the sum over readings of (spread / width)^2. This much leaves an effective sample size of about a third of
    // the cloud. More is taken in stages, whose limit is empirical, or by a Kalman update.
    public const int StageInformation = 10;
    public const int MaxStages = 7;

    // Resampling starts below this effective sample size, in percent. Only resampling renews continuous velocities, so they get
    // the usual half. The others' were lowered by trial, to save instructions without making the ellipse too small.
    public const int ResamplePercent = 50;
    public const int WholeStepResamplePercent = 40;
    public const int OneSpeedResamplePercent = 35;

    // Copies are jittered by this times N^(-1/3) of the cloud's covariance: Silverman's rule in two dimensions, times 1.5 as only
    // copies get it. A model whose velocities get no jitter needs a quarter more, or its ellipse is too small.
    public const int JitterQ8 = 384;
    public const int WholeStepJitterQ8 = 480;

    // A filter that takes fewer particles when it is sure keeps at least this many. Empirical.
    public const int MinThinned = 24;
}
