namespace NanoMote.Deployments;

/// <summary>The checks on the protocols' sections. The limits are what one frame can hold.</summary>
internal static class ProtocolRules
{
    public static Fault? Check(Section at, ExchangeSpec exchange) =>
        at.Within("vector_steps", exchange.VectorSteps, 1, 16)
        ?? at.Within("bins", exchange.Bins, 2, 32)
        ?? at.OneOf("quantizer", exchange.Quantizer, "quantizer", ExchangeSpec.Quantizers)
        ?? at.Within("widest_bin", exchange.WidestBin, 0.1, 1000);

    public static Fault? Check(Section at, MixtureSpec mixture) =>
        at.Within("components", mixture.Components, 1, 4)
        ?? at.OneOf("proposal", mixture.Proposal, "proposal", MixtureSpec.Proposals)
        ?? at.Within("kernels", mixture.Kernels, DeploymentRules.MinParticles, DeploymentRules.MaxParticles)
        ?? at.Positive("proximity_m", mixture.ProximityM);

    public static Fault? Check(Section at, DetectorsSpec binary) => at.Positive("sign_of_life_s", binary.SignOfLifeS);

    public static Fault? Check(Section at, FusionSpec fusion) =>
        at.OneOf("summary", fusion.Summary, "summary", FusionSpec.Summaries)
        ?? at.Within("every_steps", fusion.EverySteps, 1, 64);
}
