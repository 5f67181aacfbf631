using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("NanoMote.Estimation")]
[assembly: InternalsVisibleTo("NanoMote.Coding")]
[assembly: InternalsVisibleTo("NanoMote.Motes")]
[assembly: InternalsVisibleTo("NanoMote.Leaders")]
[assembly: InternalsVisibleTo("NanoMote.Conformance")]
[assembly: InternalsVisibleTo("NanoMote.Conformance.Runner")]
[assembly: InternalsVisibleTo("NanoMote.Simulation")]
[assembly: InternalsVisibleTo("NanoMote.Calibration")]
[assembly: InternalsVisibleTo("NanoMote.Experiments")]
[assembly: InternalsVisibleTo("NanoMote.Benchmarks")]
[assembly: InternalsVisibleTo("NanoMote.HostTests")]
[assembly: InternalsVisibleTo("nanomote")]
