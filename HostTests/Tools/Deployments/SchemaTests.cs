using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using NanoMote.Deployments;

namespace NanoMote.HostTests.Deployments;

public class SchemaTests
{
    private static readonly string _path = Checkout.PathOf("docs/deployment.schema.json");
    private static readonly JsonSchema _schema = JsonSchema.FromText(DeploymentSchema.Text());

    [Fact]
    public void The_committed_schema_is_the_models()
    {
        if (Environment.GetEnvironmentVariable("NANOMOTE_UPDATE_SCHEMA") == "1")
        {
            File.WriteAllText(_path, DeploymentSchema.Text());
        }

        Assert.True(
            File.ReadAllText(_path) == DeploymentSchema.Text(),
            "docs/deployment.schema.json is stale. Run: NANOMOTE_UPDATE_SCHEMA=1 dotnet test HostTests --filter SchemaTests");
    }

    [Theory]
    [MemberData(nameof(DeploymentFileTests.PresetNames), MemberType = typeof(DeploymentFileTests))]
    public void A_preset_is_valid_as_typed_and_as_written(string name)
    {
        Assert.True(IsValid(Presets.Text(name)));
        Assert.True(IsValid(DeploymentFile.ToJson(DeploymentFile.Load(name, []))));
    }

    [Fact]
    public void The_format_1_sample_is_valid() => Assert.True(IsValid(File.ReadAllText(CompatibilityTests.Format1)));

    [Theory]
    [InlineData("\"format\"", "\"$schema\": \"deployment.schema.json\", \"format\"", true)]
    [InlineData("\"name\"", "\"gateway\": null, \"name\"", true)]
    [InlineData("\"name\"", "\"source\"", false)]
    [InlineData("\"name\": \"room\"", "\"name\": null", false)]
    [InlineData("\"particles\"", "\"particels\"", false)]
    [InlineData("64", "\"64\"", false)]
    [InlineData("\"step_s\": 0.5,", "", false)]
    [InlineData("64", "4096", true)]
    [InlineData("64", "4097", false)]
    [InlineData("\"name\"", "\"radio\": { \"range_m\": 0 }, \"name\"", false)]
    [InlineData("\"name\"", "\"hardware\": { \"uplink\": null }, \"name\"", true)]
    [InlineData("\"name\"", "\"hardware\": { \"uplink\": \"can\" }, \"name\"", false)]
    [InlineData("\"name\"", "\"heap_bytes_by_target\": { \"ESP32_REV0\": 5 }, \"name\"", false)]
    [InlineData("\"format\": 1", "\"format\": 99", false)]
    [InlineData("\"range\"", "\"rss\"", false)]
    [InlineData("\"kind\": \"range\",", "", false)]
    [InlineData("\"sigma_m\"", "\"exponent\": 2, \"sigma_m\"", false)]
    [InlineData("\"id\": \"s1\",", "", false)]
    [InlineData("\"leaders\": [{ \"id\": \"hub\", \"x\": 2, \"y\": 1 }]", "\"leader_layout\": { \"kind\": \"grid\" }", false)]
    public void The_schema_and_the_reader_agree(string from, string to, bool valid)
    {
        string json = DeploymentFileTests.Room.Replace(from, to, StringComparison.Ordinal);

        Assert.Equal(valid, IsValid(json));
        Assert.Equal(valid, Record.Exception(() => DeploymentFile.Parse(json, "room.json", [])) is null);
    }

    private static bool IsValid(string json) =>
        _schema.Evaluate(JsonNode.Parse(json, documentOptions: new() { CommentHandling = JsonCommentHandling.Skip })).IsValid;
}
