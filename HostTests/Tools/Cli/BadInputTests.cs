using System.Text.Json.Nodes;
using NanoMote.Deployments;
using NanoMote.HostTests.Deployments;

namespace NanoMote.HostTests.Cli;

/// <summary>Bad input gets one line on standard error and exit status 2, and changes no file.</summary>
public sealed class BadInputTests : IDisposable
{
    // In a command, ~ stands for the test's folder.
    private const string Track = "track ~/room.json --readings ~/walk.csv --out ~/track.csv";
    private const string Simulate = "simulate ~/room.json --runs 2 --set simulation.steps=5 --out ~/run";
    private const string Calibrate = "calibrate --sensors ~/sensors.csv --readings ~/walk.csv --truth ~/truth.csv";
    private const string Walk = "time_s,sensor,value\n0.5,s1,2\n0.5,s2,2.5\n1.5,s3,2\n2.5,s1,2\n";

    private readonly Tool _tool = new();

    public BadInputTests()
    {
        _tool.Write("room.json", DeploymentFileTests.Room);
        _tool.Write("walk.csv", Walk);
        _tool.Write("sensors.csv", "id,x,y\ns1,0,0\ns2,4,0\ns3,2,3\n");
        _tool.Write("truth.csv", "time_s,x,y\n0,2,1\n3,2,1\n");
        Directory.CreateDirectory(_tool.PathOf("folder"));
    }

    public void Dispose() => _tool.Dispose();

    [Theory]
    [InlineData(Track + " --sensors ~/sensors.csv --truth ~/truth.csv", "track.csv")]
    [InlineData(Simulate, "run/track.csv")]
    public void The_commands_succeed_before_they_are_spoilt(string command, string written)
    {
        Assert.Equal(0, Run(command).Status);
        Assert.True(File.Exists(_tool.PathOf(written)));
    }

    [Theory]
    [InlineData("simulate ~/gone.json", "gone.json: there is no such file or preset", "test-grid")]
    [InlineData("simulate test-gird", "test-gird", "Did you mean the preset \"test-grid\"?")]
    [InlineData("simulate ~/folder", "folder: this is a folder", "Name a file")]
    [InlineData("simulate ~/walk.csv", "walk.csv: line 1: there is no JSON object", "nanomote init")]
    [InlineData("init test-gird --out ~/new.json", "no preset", "Did you mean \"test-grid\"?")]
    [InlineData("cost ~/room.json --readings ~/gone.csv", "gone.csv: there is no such file", "Check the name")]
    [InlineData("track ~/room.json --readings ~/folder --out ~/track.csv", "folder: this is a folder", "Name a file")]
    [InlineData("track ~/room.json --readings ~/truth.csv --out ~/track.csv", "truth.csv: line 1", "needs time_s,sensor,value")]
    [InlineData(Track + " --truth ~/gone.csv", "gone.csv: there is no such file", "Check the name")]
    [InlineData(Track + " --sensors ~/gone.csv", "gone.csv: there is no such file", "Check the name")]
    public void A_missing_or_mistaken_file_is_named(string command, string cause, string cure) => Refused(command, cause, cure);

    [Theory]
    [InlineData("\"particles\"", "\"particels\"", "line 14: filter.particels", "Did you mean \"particles\"?")]
    [InlineData("64", "1", "line 14: filter.particles", "must be from 8 to")]
    [InlineData("0.03", "NaN", "line 7", "give a finite number")]
    [InlineData("\"format\": 1", "\"format\": 99", "line 2: format", "Update nanomote")]
    [InlineData("\"name\"", "\"protocol\": \"centrl\", \"name\"", "protocol", "central")]
    [InlineData("0.03", "900", "models.sonar.sigma_m", "would overflow")]
    [InlineData("\"max_x\": 4", "\"max_x\": 4000000", "models.sonar.sigma_m", "fixed point")]
    [InlineData("\"x\": 2, \"y\": 1", "\"x\": 500, \"y\": 1", "radio.range_m", "raise the range")]
    public void A_bad_deployment_is_refused_by_every_command(string right, string wrong, string place, string cure)
    {
        _tool.Write("room.json", DeploymentFileTests.Room.Replace(right, wrong, StringComparison.Ordinal));

        Assert.All([Simulate, Track, "cost ~/room.json --runs 1"], command => Refused(command, $"room.json: {place}", cure));
    }

    [Theory]
    [InlineData("walk.csv", Walk + "3,s9,1\n", "line 6: sensor: \"s9\" is not a known sensor", "add the sensor")]
    [InlineData("walk.csv", Walk + "NaN,s1,1\n", "line 6: time_s", "remove the row")]
    [InlineData("walk.csv", Walk + "1743429909,s1,1\n", "the readings run from", "Look for a stray time")]
    [InlineData("sensors.csv", "id,x,y\ns1,NaN,0\n", "line 2: x", "Correct it")]
    [InlineData("truth.csv", "time_s,x,y\n0,1,Infinity\n", "line 2: y", "Correct it")]
    [InlineData("truth.csv", "time_s,x,y\n100,1,1\n101,1,1\n", "its times", "Use one clock")]
    public void A_bad_recording_is_refused_and_an_earlier_track_survives(string file, string text, string place, string cure)
    {
        _tool.Write(file, text);
        _tool.Write("track.csv", "yesterday's track");

        Refused(Track + " --sensors ~/sensors.csv --truth ~/truth.csv", $"{file}: {place}", cure);
    }

    [Theory]
    [InlineData("walk.csv", "would overwrite the input")]
    [InlineData("folder/../room.json", "would overwrite the input")]
    [InlineData("sensors.csv", "would overwrite the input")]
    [InlineData("truth.csv", "would overwrite the input")]
    [InlineData("folder", "this is a folder")]
    [InlineData("gone/track.csv", "does not exist. Create it")]
    [InlineData("walk.csv/track.csv", "does not exist")]
    public void A_track_is_not_written_where_it_cannot_or_must_not_be(string output, string cause) => Refused(
        $"track ~/room.json --readings ~/walk.csv --sensors ~/sensors.csv --truth ~/truth.csv --out ~/{output}", output, cause);

    [Theory]
    [InlineData("init --out ~/room.json", "room.json: this file exists", "--force")]
    [InlineData("init --out ~/gone/new.json", "new.json: the folder", "Create it")]
    [InlineData("simulate ~/room.json --runs 1 --out ~/walk.csv", "walk.csv: this folder cannot be made", "--out")]
    [InlineData("simulate ~/room.json --runs 1 --out ~", "sensors.csv: this file is not from a simulation", "--out")]
    public void Other_outputs_spare_the_users_files(string command, string cause, string cure) => Refused(command, cause, cure);

    [Theory]
    [InlineData("--kind rang --out ~/new.json", "--kind", "Did you mean \"range\"?")]
    [InlineData("--out ~/new.json", "--kind", "nanomote calibrate --help")]
    [InlineData("--kind range --target-height NaN --out ~/new.json", "--target-height", "needs a number")]
    [InlineData("--kind range --out ~/truth.csv", "would overwrite the input", "--out")]
    [InlineData("--kind range --out ~/new.json", "walk.csv: only 4 readings", "Record a longer walk")]
    public void Calibrate_refuses_bad_flags_and_a_walk_too_short(string flags, string cause, string cure) =>
        Refused($"{Calibrate} {flags}", cause, cure);

    [Theory]
    [InlineData("simulat", "\"simulat\"", "Did you mean simulate?")]
    [InlineData("simulate", "FIELD", "nanomote simulate --help")]
    [InlineData("simulate --jsno", "\"--jsno\"", "Did you mean --json?")]
    [InlineData("simulate --rnus 3 test-grid", "\"--rnus\"", "Did you mean --runs?")]
    [InlineData("simulate test-grid --runs", "--runs", "--help")]
    [InlineData("simulate test-grid --runs 0", "--runs", "from 1 to")]
    [InlineData("track ~/room.json --out ~/track.csv", "--readings", "nanomote track --help")]
    [InlineData("track ~/room.json --readings --out ~/track.csv", "The option before --out needs a value", "--help")]
    [InlineData("track ~/room.json --readings ~/walk.csv --out --json", "The option before --json needs a value", "--help")]
    [InlineData(Simulate + " --particles many", "--particles", "whole number")]
    [InlineData(Simulate + " --loss NaN", "--loss", "from 0 to 1")]
    [InlineData(Simulate + " --seed 1.5", "--seed", "whole number")]
    [InlineData(Simulate + " --protocol centrl", "--protocol", "Did you mean \"central\"?")]
    [InlineData(Simulate + " --set radio.range=5", "--set radio.range=5", "Did you mean \"range_m\"?")]
    [InlineData(Simulate + """ --set faults.outages=[{"mote":"hbu","at_s":1}]""", "faults.outages[0].mote", "hub")]
    [InlineData(Simulate + " --set step_s", "--set step_s", "path=value")]
    public void A_bad_flag_is_named(string command, string cause, string cure) => Refused(command, cause, cure);

    [Theory]
    [InlineData("ref_power_dbm", "1e8")]
    [InlineData("exponent", "1e8")]
    [InlineData("exponent", "1e-9")]
    [InlineData("sigma_db", "1e8")]
    public void Decibels_that_the_fixed_point_cannot_hold_are_refused(string key, string value)
    {
        _tool.Write("room.json", File.ReadAllText(CompatibilityTests.Format1));

        Refused($"{Simulate} --set models.ble.{key}={value}", $"--set models.ble.{key}", "must be from");
    }

    [Theory]
    [InlineData("1e300")]
    [InlineData("-1e300")]
    [InlineData("1e-300")]
    [InlineData("99999999")]
    [InlineData("0")]
    public void An_extreme_value_of_any_key_is_refused_or_simulated(string value)
    {
        string sample = DeploymentFile.ToJson(DeploymentFile.Load(CompatibilityTests.Format1, []));
        _tool.Write("room.json", sample);
        const string Command = "simulate ~/room.json --json --runs 1 --set simulation.steps=6";
        Assert.Equal(0, Run(Command).Status);

        Assert.All(NumberPaths(JsonNode.Parse(sample)!), path =>
        {
            Outcome outcome = Run($"{Command} --set {path}={value}");
            Assert.True(outcome.Status is 0 or 2, outcome.Error);
        });
    }

    private static IEnumerable<string> NumberPaths(JsonNode node) => node switch
    {
        JsonObject members => members.SelectMany(member => NumberPaths(member.Value!)),
        JsonArray items => items.SelectMany(item => NumberPaths(item!)),
        _ => node.AsValue().TryGetValue(out double _) ? [node.GetPath()["$.".Length..]] : [],
    };

    private string[] Words(string command) =>
        [.. command.Split(' ').Select(word => word.StartsWith('~') ? _tool.PathOf(word[1..].TrimStart('/')) : word)];

    private Outcome Run(string command) => Tool.Run(Words(command));

    private void Refused(string command, string cause, string cure)
    {
        string[] before = Files();

        Tool.Refuses(Words(command), cause, cure);

        Assert.Equal(before, Files());
    }

    private string[] Files() =>
    [
        .. Directory.GetFileSystemEntries(_tool.PathOf(""), "*", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .Select(path => File.Exists(path) ? $"{path}: {File.ReadAllText(path)}" : path),
    ];
}
