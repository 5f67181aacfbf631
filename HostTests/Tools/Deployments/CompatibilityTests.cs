using System.Text.Json;
using System.Text.Json.Nodes;
using NanoMote.Deployments;

namespace NanoMote.HostTests.Deployments;

/// <summary>Files that users already have must keep their meaning.</summary>
public class CompatibilityTests
{
    internal static string Format1 { get; } = Checkout.PathOf("HostTests/Tools/Deployments/Samples/format-1.json");

    [Fact]
    public void Every_value_of_a_format_1_file_is_still_read()
    {
        var options = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip };
        JsonNode frozen = JsonNode.Parse(File.ReadAllText(Format1), documentOptions: options)!;

        JsonNode read = JsonNode.Parse(DeploymentFile.ToJson(DeploymentFile.Load(Format1, [])))!;

        Assert.Empty(Leaves(frozen).Except(Leaves(read)));
    }

    [Fact]
    public void The_other_kinds_of_format_1_are_still_read()
    {
        Deployment field = DeploymentFile.Load(Format1,
        [
            "sensors=null", "leaders=null", "gateway=null", "models.mic=null", "models.pir=null", "models.sonar=null",
            """sensor_layout={ "kind": "grid", "columns": 3, "rows": 2, "jitter_m": 0.5 }""",
            """leader_layout={ "kind": "every-sensor" }""",
            """target.motion={ "kind": "constant-velocity", "speed_mps": 1, "memory_s": 4 }""",
        ]);

        Assert.Equal(new GridLayout(3, 2, 0.5), field.SensorLayout);
        Assert.IsType<EverySensorLayout>(field.LeaderLayout);
        Assert.Equal(new ConstantVelocitySpec(1, 4), field.Target.Motion);
    }

    private static IEnumerable<string> Leaves(JsonNode node) => node switch
    {
        JsonObject members => members.SelectMany(member => Leaves(member.Value!)),
        JsonArray items => items.SelectMany(item => Leaves(item!)),
        _ => [$"{node.GetPath()} = {node}"],
    };
}
