using NanoMote.Coding;

namespace NanoMote.Motes;

/// <summary>Where a mote's own samples go: on the air, or straight to the leader on the same board.</summary>
internal interface IReportSink
{
    void Deliver(ReportMessage report, int step, long nowMs);
}
