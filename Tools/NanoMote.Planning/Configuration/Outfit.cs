using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>What a network on real boards is told beyond a simulated one.</summary>
/// <param name="Key">The network's key.</param>
/// <param name="Network">The number that tells its frames from a neighbour's.</param>
/// <param name="Boards">By address.</param>
internal sealed record Outfit(byte[] Key, int Network, IReadOnlyList<BoardOutfit> Boards);

/// <param name="Hardware">The board's section.</param>
/// <param name="LeadMs">The <see cref="SensorConfig.LeadMs"/> that its driver needs.</param>
/// <param name="LateMs">Its <see cref="SensorConfig.LateMs"/>.</param>
internal sealed record BoardOutfit(HardwareConfig Hardware, int LeadMs, int LateMs);
