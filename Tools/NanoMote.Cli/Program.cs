using NanoMote.Cli;
using NanoMote.Deployments;

int status = await CommandLine.RunAsync(args, new Terminal(Console.Out, Console.Error));

// Two seconds after Ctrl-C a command is no longer waited for, but its files are. It may start no others.
OutputFile.Writing.Enter();
return status;
