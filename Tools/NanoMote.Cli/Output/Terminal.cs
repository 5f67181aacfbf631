using System.Text.Json;
using NanoMote.Deployments;
using Spectre.Console;

namespace NanoMote.Cli;

/// <summary>
/// What the tool prints. Results go to standard output, warnings and progress to standard error. No text is markup.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private const int PipedWidth = 160;

    private static readonly JsonSerializerOptions _indented = new(JsonContract.Options) { WriteIndented = true };

    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>Where answers to prompts come from.</summary>
    public TextReader In { get; init; } = Console.In;

    public static string ToJson<T>(T value) => JsonSerializer.Serialize(value, _indented);

    public void Json<T>(T value) => output.WriteLine(ToJson(value));

    public void Say(string text) => output.WriteLine(text);

    public void SayWritten(IReadOnlyList<string> paths)
    {
        if (paths.Count > 0)
        {
            Say($"Wrote {string.Join(", ", paths)}");
        }
    }

    public void Warn(string text) => error.WriteLine($"warning: {text}");

    public void WarnOfAll(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Warn(warning);
        }
    }

    /// <summary>A titled list of labels and values. A null value leaves its row out.</summary>
    public void Figures(string title, params (string Label, string? Value)[] rows) =>
        Show(title, NewTable(["", ""]).HideHeaders(),
            rows.Where(row => row.Value is not null).Select(row => new[] { row.Label, row.Value! }));

    /// <summary>A titled table, with all but the first column aligned right.</summary>
    public void Table(string title, IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows) =>
        Show(title, NewTable(headers), rows);

    /// <summary>
    /// Does work of so many parts (0 if unknown), with a progress bar if someone is watching. The work calls back, on any thread,
    /// after each part.
    /// </summary>
    public T Work<T>(string label, int parts, Func<Action, T> work, CancellationToken cancellation)
    {
        if (error != Console.Error || Console.IsErrorRedirected)
        {
            return work(() => { });
        }

        Progress progress = Open(error).Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new ElapsedTimeColumn());
        return progress.Start(context =>
        {
            ProgressTask bar = context.AddTask(Markup.Escape(label), maxValue: Math.Max(parts, 1)).IsIndeterminate(parts == 0);
            int done = 0;

            // The bar hides the cursor, so after Ctrl-C it is taken down without waiting for the work to notice.
            return Task.Run(() => work(Tick), cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();

            void Tick()
            {
                int count = Interlocked.Increment(ref done);
                bar.Description = Markup.Escape(parts == 0 ? $"{label}: {count:N0} done" : $"{label}: {count:N0} of {parts:N0}");
                bar.Increment(parts == 0 ? 0 : 1);
            }
        });
    }

    private static Table NewTable(IReadOnlyList<string> headers) => new Table().RoundedBorder().AddColumns(
        [.. headers.Select((header, i) =>
            new TableColumn(new Text(header)) { Alignment = i == 0 ? Justify.Left : Justify.Right })]);

    private static IAnsiConsole Open(TextWriter writer)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(writer) });
        if (!console.Profile.Out.IsTerminal)
        {
            console.Profile.Width = PipedWidth;
            console.Profile.Capabilities.Ansi = false;
        }

        return console;
    }

    private void Show(string title, Table table, IEnumerable<IReadOnlyList<string>> rows)
    {
        foreach (IReadOnlyList<string> row in rows)
        {
            table.AddRow(row.Select(cell => new Text(cell)));
        }

        Say(title);
        Open(output).Write(table);
    }
}
