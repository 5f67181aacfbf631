using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using NanoMote.Deployments;

namespace NanoMote.HostTests.Deployments;

/// <summary>Holds docs/deployment-file.md to the model. A key's row starts with its path and then its default.</summary>
public class DeploymentPageTests
{
    private static readonly string _page = File.ReadAllText(Checkout.PathOf("docs/deployment-file.md"));

    private static readonly (string Path, string Default, string Range)[] _rows =
    [
        .. from table in _page.Split("\n\n")
           where table.StartsWith("| Key | Default |", StringComparison.Ordinal)
           from row in table.Trim().Split('\n').Skip(2)
           let cells = row.Replace("`", "").Split('|', StringSplitOptions.TrimEntries)
           from path in cells[1].Split(", ")
           select (path, cells[2], cells[3].Replace(",", "").Replace("−", "-")),
    ];

    private static readonly (string Path, string? Default, JsonNode Schema)[] _keys =
    [
        // The simulated world's models and motion have the keys of those that the motes are told.
        .. Keys(DeploymentSchema.Build(), "").Where(key => key.Path != "$schema")
            .Select(key => key with
            {
                Path = key.Path.Replace("simulation.models.", "models.").Replace("simulation.motion.", "target.motion."),
            }),
    ];

    [Fact]
    public void Every_key_of_the_model_has_a_row_with_its_default()
    {
        string[] missing = [.. _keys
            .Where(key => !_rows.Any(row => row.Path == key.Path && row.Default == (key.Default ?? row.Default)))
            .Select(key => $"| `{key.Path}` | {key.Default} | {RangeOf(key.Schema)} | {key.Schema["description"]} |")];

        Assert.True(missing.Length == 0, $"docs/deployment-file.md needs these rows:\n{string.Join('\n', missing)}");
    }

    [Fact]
    public void A_range_of_two_plain_numbers_is_the_declared_one()
    {
        (string Path, string Written, string? Declared)[] ranges =
        [
            .. from row in _rows
               where Regex.IsMatch(row.Range, @"^-?[\d.]+ to [\d.]+$")
               join key in _keys on row.Path equals key.Path
               where RangeOf(key.Schema) is not null
               select (row.Path, row.Range, RangeOf(key.Schema)),
        ];

        Assert.NotEmpty(ranges);
        Assert.All(ranges, range => Assert.Equal(range.Declared, range.Written));
    }

    [Fact]
    public void Every_row_is_a_key_of_the_model() =>
        Assert.Empty(_rows.Select(row => row.Path).Except(_keys.Select(key => key.Path)));

    [Fact]
    public void The_example_loads() =>
        Assert.NotEmpty(DeploymentFile.Parse(_page.Split("```json")[1].Split("```")[0], "the example", []).Models);

    private static IEnumerable<(string Path, string? Default, JsonNode Schema)> Keys(JsonNode? node, string path) =>
        node is JsonObject schema
        ?
        [
            .. (schema["properties"]?.AsObject() ?? []).SelectMany(key => Member(key.Value!, KeyPath.Member(path, key.Key))),
            .. (schema["anyOf"]?.AsArray() ?? []).SelectMany(kind => Keys(kind, path)),
            .. Keys(schema["items"], $"{path}[N]"),
            .. Keys(schema["additionalProperties"], $"{path}.NAME"),
        ]
        : [];

    private static IEnumerable<(string Path, string? Default, JsonNode Schema)> Member(JsonNode schema, string path) =>
        Keys(schema, path).Prepend((path, schema["default"]?.ToString(), schema));

    private static string? RangeOf(JsonNode schema) => schema["maximum"] is { } max ? $"{schema["minimum"]} to {max}" : null;
}
