using System.Text;
using CsCheck;
using NanoMote.Deployments;

namespace NanoMote.HostTests.Deployments;

public sealed class DeploymentFileTests : IDisposable
{
    internal const string Room = """
        {
          "format": 1,
          "name": "room",
          "area": { "min_x": 0, "min_y": 0, "max_x": 4, "max_y": 3 },
          "step_s": 0.5,
          "target": { "motion": { "kind": "random-walk", "max_speed_mps": 1 } },
          "models": { "sonar": { "kind": "range", "sigma_m": 0.03 } },
          "sensors": [
            { "id": "s1", "x": 0, "y": 0 },
            { "id": "s2", "x": 4, "y": 0 },
            { "id": "s3", "x": 2, "y": 3 }
          ],
          "leaders": [{ "id": "hub", "x": 2, "y": 1 }],
          "filter": { "particles": 64 }
        }
        """;

    private readonly Scratch _scratch = new();

    public static TheoryData<string> PresetNames => [.. Presets.Names];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(PresetNames))]
    public void A_preset_survives_being_written_and_read(string name)
    {
        Deployment preset = DeploymentFile.Load(name, []);
        string written = DeploymentFile.ToJson(preset);

        Deployment read = DeploymentFile.Parse(written, name, []);

        Assert.Equal(written, DeploymentFile.ToJson(read));
        Assert.Equal(preset.Models, read.Models);
        Assert.Equal(preset.Sensors, read.Sensors);
        Assert.Equal(preset.Leaders, read.Leaders);
        Assert.Equal(preset.Faults.ClockOffsets, read.Faults.ClockOffsets);
        Assert.Equal(preset.Simulation.Targets, read.Simulation.Targets);
        Assert.Equal(preset.Simulation.Models, read.Simulation.Models);
        read = read with { Simulation = read.Simulation with { Models = preset.Simulation.Models } };
        read = read with { Simulation = read.Simulation with { Targets = preset.Simulation.Targets } };
        read = read with { Faults = read.Faults with { ClockOffsets = preset.Faults.ClockOffsets } };
        Assert.Equal(preset, read with { Models = preset.Models, Sensors = preset.Sensors, Leaders = preset.Leaders });
    }

    [Fact]
    public void A_file_without_its_defaults_loads_as_the_same_field() => Assert.All(Presets.Names, name =>
    {
        Deployment field = DeploymentFile.Load(name, []);
        string text = DeploymentFile.ToShortJson(field);

        Assert.Equal(DeploymentFile.ToJson(field), DeploymentFile.ToJson(DeploymentFile.Parse(text, name, [])));
        Assert.DoesNotMatch("\"burst_s\"|\"quantizer\": \"histogram\"|\"gain\": 0", text);
    });

    [Fact]
    public void Every_board_profile_loads_under_its_own_name()
    {
        Assert.NotEmpty(BoardProfile.Names);
        Assert.All(BoardProfile.Names, name => Assert.Equal(name, BoardProfile.Find(name).Name));
    }

    [Theory]
    [InlineData("\"particles\"", "\"particels\"", "line 14: filter.particels: unknown key. Did you mean \"particles\"?")]
    [InlineData("\"step_s\"", "\"step\"", "line 5: step: unknown key. Did you mean \"step_s\"?")]
    [InlineData("\"name\"", "\"colour\"", "line 3: colour: unknown key. Remove it, or use one of: format, name")]
    [InlineData("\"kind\": \"range\"", "\"knid\": \"range\"", "line 7: models.sonar.knid: unknown key. Did you mean \"kind\"?")]
    [InlineData("\"range\"", "\"rang\"", "line 7: models.sonar.kind: unknown kind \"rang\". Did you mean \"range\"?")]
    [InlineData("\"step_s\": 0.5,", "", "step_s: is required but missing. Add it.")]
    [InlineData("64", "\"64\"", "line 14: filter.particles: must be a number, not the text \"64\". Remove the quotes.")]
    [InlineData("64", "64.5", "line 14: filter.particles: must be a whole number, not 64.5.")]
    [InlineData("64", "1e12", "line 14: filter.particles: 1e12 is too large.")]
    [InlineData("64", "null", "line 14: filter.particles: cannot be null.")]
    [InlineData("\"s2\"", "2", "line 10: sensors[1].id: must be text in double quotes, not 2.")]
    [InlineData("{ \"particles\": 64 }", "[64]", "line 14: filter: must be an object in { }, not a list.")]
    [InlineData("64", "2", "line 14: filter.particles: must be from 8 to")]
    [InlineData("0.03", "-1", "line 7: models.sonar.sigma_m: must be more than 0, not -1.")]
    [InlineData("0.03", "1e999", "line 7: models.sonar.sigma_m: 1e999 is too large.")]
    [InlineData("0.5", "0.1234", "line 5: step_s: 0.1234 is not a whole number of milliseconds. Use 0.123.")]
    [InlineData("\"max_x\": 4", "\"max_x\": 0", "line 4: area.max_x: must be more than min_x")]
    [InlineData("\"format\": 1", "\"novelty\": 3, \"format\": 99", "line 2: format: format 99 is newer than this program")]
    [InlineData("\"step_s\"", "\"name\": \"b\", \"step_s\"", "line 5: name: is given twice, first on line 3. Remove one.")]
    [InlineData("\"s3\"", "\"s1\"", "line 11: sensors[2].id: \"s1\" is already the id of sensors[0].")]
    [InlineData("\"hub\"", "\"s1\"", "line 13: leaders[0].x: \"s1\" is also a sensor, which stands at (0, 0).")]
    [InlineData("\"s2\",", "\"s2\", \"model\": \"sonr\",", "line 10: sensors[1].model: there is no model \"sonr\". Did you")]
    [InlineData("\"s2\",", "\"s2\", \"gain\": 1e30,", "line 10: sensors[1].gain: must be from")]
    [InlineData("\"room\"", "\"room\", \"gateway\": \"s1\"", "line 3: gateway: there is no leader \"s1\". Use one of: hub.")]
    public void A_fault_is_named_by_line_and_key_with_its_cure(string right, string wrong, string message) =>
        Refusal.Says(() => Parse(Room.Replace(right, wrong, StringComparison.Ordinal)), "room.json: ", message);

    [Theory]
    [InlineData("0.5,", "0.5", "line 6", "Add the comma")]
    [InlineData("0.5", "0,5", "line 5", "decimals with a point")]
    [InlineData("0.5", "NaN", "line 5", "give a finite number")]
    [InlineData("0.5", "-Infinity", "line 5", "give a finite number")]
    [InlineData("0.5", "0.5s", "line 5", "numbers have no unit")]
    [InlineData("\"room\"", "\u201Croom\u201D", "line 3", "straight double quotes")]
    [InlineData("\"room\",", "\"room\", # mine", "line 3", "Start a comment with //")]
    [InlineData("\"room\"", "\"C:\\My room\"", "line 3", "Write a backslash as")]
    [InlineData("\"room\"", "\"\\ud800\"", "line 3", "half of a surrogate pair")]
    [InlineData("64 }\n}", "64 }", "line 14", "ends too early")]
    [InlineData("64 }\n}", "64 }\n},", "line 15", "Remove what follows")]
    [InlineData("64 }\n}", "64 }\n}\n{ }", "line 16", "Remove what follows")]
    public void Broken_json_is_explained(string right, string wrong, string line, string cure) =>
        Refusal.Says(() => Parse(Room.Replace(right, wrong, StringComparison.Ordinal)), $"room.json: {line}: ", cure);

    [Theory]
    [InlineData("")]
    [InlineData("// nothing yet\n")]
    [InlineData("[]")]
    public void A_file_with_no_deployment_points_to_init(string text) => Refusal.Says(() => Parse(text), "nanomote init");

    [Theory]
    [InlineData("\"room\",", "\"room\", // upstairs\n /* two\nlines */")]
    [InlineData("64 }", "64, },")]
    [InlineData("\"y\": 3 }", "\"y\": 3 },")]
    [InlineData("64", "64.0")]
    [InlineData("\n", "\r\n")]
    [InlineData("\"format\"", "\"$schema\": \"deployment.schema.json\", \"format\"")]
    [InlineData("\"kind\": \"range\", \"sigma_m\": 0.03", "\"sigma_m\": 3e-2, \"kind\": \"range\"")]
    public void Other_ways_to_write_the_same_json_read_alike(string plain, string other) =>
        Assert.Equal(
            DeploymentFile.ToJson(Parse(Room)),
            DeploymentFile.ToJson(Parse(Room.Replace(plain, other, StringComparison.Ordinal))));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    public void A_byte_order_mark_gives_the_encoding(string encoding)
    {
        string path = _scratch.Write("a.json", Room.Replace("room", "Küche"), Encoding.GetEncoding(encoding));

        Assert.Equal("Küche", DeploymentFile.Load(path, []).Name);
    }

    [Fact]
    public void A_code_page_is_harmless_in_a_comment_and_refused_in_a_name()
    {
        Assert.Equal("room", DeploymentFile.Load(_scratch.Write("a.json", "// Küche\n" + Room, Encoding.Latin1), []).Name);

        string path = _scratch.Write("b.json", Room.Replace("room", "Küche"), Encoding.Latin1);
        Refusal.Says(() => DeploymentFile.Load(path, []), "b.json: line 3", "Save the file as UTF-8");
    }

    [Theory]
    [InlineData("<script>\"=1+1\"</script>")]
    [InlineData("back\\slash 厨房 🛰")]
    public void A_name_stays_the_same_text(string name) =>
        Assert.Equal(name, Parse(DeploymentFile.ToJson(Parse(Room) with { Name = name })).Name);

    [Fact]
    public void Two_spellings_of_a_mac_address_are_one_id() => Refusal.Says(
        () => Parse(Room.Replace("s1", "24:0A:C4:00:00:01").Replace("s3", "24-0a-c4-00-00-01")), "line 11", "already the id");

    [Fact]
    public void A_misspelt_preset_gets_a_suggestion() =>
        Refusal.Says(() => DeploymentFile.Load("range-feild", []), "Did you mean the preset \"range-field\"?");

    [Fact]
    public void Any_damage_is_read_or_refused_with_one_line()
    {
        string[] inserts = ["", "\"", "{", "}", "[", "]", ",", ":", "\\", "/", "/*", "\n", "-", "é", "null", "1e9"];
        Gen.Select(Gen.Int[0, Room.Length - 4], Gen.Int[0, 4], Gen.Int[0, inserts.Length - 1]).Sample(
            (at, cut, insert) =>
            {
                if (Record.Exception(() => Parse(Room[..at] + inserts[insert] + Room[(at + cut)..])) is { } error)
                {
                    Assert.Matches(@"\Aroom\.json: line \d+: [^\n]+\z", Assert.IsType<InputException>(error).Message);
                }
            },
            seed: "0N0XIzNsQ0O2",
            iter: 3000,
            threads: 1);
    }

    private static Deployment Parse(string json) => DeploymentFile.Parse(json, "room.json", []);
}
