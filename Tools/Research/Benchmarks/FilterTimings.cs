using BenchmarkDotNet.Attributes;
using NanoMote.Planning;

namespace NanoMote.Benchmarks;

/// <summary>The desktop's time for one run of <c>range-field</c>. Compiled code says little of the motes' interpreter.</summary>
[MemoryDiagnoser]
public class FilterTimings
{
    private readonly RangeFieldRun _run = new(new Seeds(1, 0));

    /// <summary>The size of the cloud.</summary>
    [Params(64, 500)]
    public int Particles { get; set; }

    /// <summary>The textbook filter.</summary>
    [Benchmark(Baseline = true)]
    public double Textbook() => _run.TrackByTextbook(Particles);

    /// <summary>The motes' tracker.</summary>
    [Benchmark]
    public double Mote() => _run.TrackAsMote(Particles);
}
