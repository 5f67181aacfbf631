using System.Text;
using CsCheck;
using NanoMote.Deployments;

namespace NanoMote.HostTests.Deployments;

/// <summary>The readings file, and through it what all the CSV readers share.</summary>
public sealed class ReadingsCsvTests : IDisposable
{
    private const string Header = "time_s,sensor,value\n";
    private const string Clean = Header + "0.5,a,-70.25\n1,a,-71\n1,b,-60.5\n";

    private static readonly Reading[] _clean = [new(0.5, "a", -70.25), new(1, "a", -71), new(1, "b", -60.5)];
    private static readonly string[] _sensors = ["a", "b", "010", "Küche", "24:0A:C4:00:00:01"];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(Clean)]
    [InlineData("time_s,sensor,value\r\n0.5,a,-70.25\r\n1,a,-71\r\n1,b,-60.5")]
    [InlineData("time_s,sensor,value\r0.5,a,-70.25\r1,a,-71\r1,b,-60.5\r")]
    [InlineData("time_s;sensor;value\n0,5;a;-70,25\n1;a;-71\n1;b;-60,5\n")]
    [InlineData("sep=;\ntime_s;sensor;value\n0.5;a;-70.25\n1;a;-71\n1;b;-60.5\n")]
    [InlineData("time_s\tsensor\tvalue\n0.5\ta\t-70.25\n1\ta\t-71\n1\tb\t-60.5\n")]
    [InlineData("note\ttime_s\tx\tsensor\tvalue\n\t0.5\t\ta\t-70.25\n\t1\t\ta\t-71\n\t1\t\tb\t-60.5\n")]
    [InlineData(Header + "\"0,5\",\"a\",\"-70,25\"\n1,a,-71\n1,b,\"-60,5\"\n")]
    [InlineData("Value (dBm),SENSOR,Time [s]\n-70.25,a,0.5\n-71,a,1\n-60.5,b,1\n")]
    [InlineData(",time_s,sensor,value,note\n0,0.5,a,-70.25,\"two\nlines, quoted\"\n1,1,a,-71,a 5\" gap\n2,1,b,-60.5\n")]
    [InlineData("\n" + Header + "\n0.5,a,-70.25\n,,\n  \n1,a,-71\n1,b,-60.5\n\n\n")]
    [InlineData("Walk 3; \"hall, east\nexported today,,\n\n" + Clean)]
    [InlineData("# " + Clean)]
    [InlineData(Header + "1,b,-60.5\n1,a,-71\n0.5,a,-70.25\n")]
    [InlineData(" time_s , sensor , value \n 5e-1 , a , \u221270.25 \n+1,a,-71.0,\n1,b,-6.05E+01\n")]
    [InlineData(Header + "0.5,a,-70.25\n" + Header + "1,a,-71\n\uFEFF" + Header + "1,b,-60.5\n")]
    public void Files_as_people_save_them_read_as_the_clean_file(string text) => Assert.Equal(_clean, Read(text));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    public void A_byte_order_mark_gives_the_encoding(string encoding) =>
        Assert.Equal([new Reading(1, "Küche", 2)], Read(Header + "1,Küche,2\n", Encoding.GetEncoding(encoding)));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Utf16_needs_no_byte_order_mark(bool bigEndian) =>
        Assert.Equal(_clean, Read(Clean, new UnicodeEncoding(bigEndian, byteOrderMark: false)));

    [Fact]
    public void A_code_page_is_harmless_in_unused_text_and_refused_in_an_id()
    {
        Assert.Equal([new Reading(1, "a", 2)], Read("Büro\ntime_s,sensor,value,°C\n1,a,2,kühl\n", Encoding.Latin1));
        Refusal.Says(() => Read(Header + "1,Küche,2\n", Encoding.Latin1), "line 2: sensor", "Save the file as UTF-8");
    }

    [Theory]
    [InlineData("1743429909.25")]
    [InlineData("2025-03-31T14:05:09.250Z")]
    [InlineData("2025-03-31T16:05:09.25+02:00")]
    [InlineData("2025-03-31 09:05:09.250000000-0500")]
    [InlineData("2025-03-31 14:05:09.250")]
    [InlineData("\"2025-03-31 14:05:09,250 UTC\"")]
    public void Timestamps_become_unix_seconds(string time) =>
        Assert.Equal(1743429909.25, Assert.Single(Read($"{Header}{time},a,1\n")).TimeS);

    [Theory]
    [InlineData("24-0a-c4-00-00-01")]
    [InlineData("240AC4000001")]
    [InlineData("240a.c400.0001")]
    public void Any_spelling_of_a_mac_address_finds_its_sensor(string id) =>
        Assert.Equal("24:0A:C4:00:00:01", Assert.Single(Read($"{Header}1,{id},1\n")).Sensor);

    [Fact]
    public void Rows_with_no_value_are_skipped_and_counted()
    {
        string path = _scratch.Write("r.csv", Clean + "2,a,\n3,a,NaN\n4,b,-inf\n5,b,NA\n6,b,#N/A\n7,b,NULL\n");

        Assert.Equal(_clean, ReadingsCsv.Read(path, _sensors, out int skipped));
        Assert.Equal(6, skipped);
    }

    [Theory]
    [InlineData("", "the file is empty. It needs the header time_s,sensor,value")]
    [InlineData(Header, "line 1: no rows follow the header")]
    [InlineData("0.5,a,-70\n", "line 1: expected a header")]
    [InlineData("time_ms,sensor,value\n1,a,2\n", "line 1: there is no column time_s. If \"time_ms\" is that column and holds")]
    [InlineData("time_s,sensor,rssi\n1,a,2\n", "line 1: there is no column value. The header has time_s, sensor, rssi")]
    [InlineData("time_s,sensor,value,Value\n1,a,2,3\n", "line 1: the column value appears twice")]
    [InlineData("time_s,sensor,value_cm\n1,a,2\n", "line 1: the column \"value_cm\" is not in metres")]
    [InlineData("title\n\n" + Clean + "\n2,c,1\n", "line 8: sensor: \"c\" is not a known sensor")]
    [InlineData(Header + "1,10,2\n", "line 2: sensor: \"10\" is not a known sensor; the nearest is \"010\"")]
    [InlineData(Header + "1,a,-70 dBm\n", "line 2: value: \"-70 dBm\" is not a number")]
    [InlineData(Header + "1,a,NaN\n", "every value is empty, NaN or infinite")]
    [InlineData(Header + "NaN,a,1\n", "line 2: time_s: \"NaN\" is not a finite number")]
    [InlineData(Header + ",a,1\n", "line 2: time_s: is empty")]
    [InlineData(Clean + "2,a", "line 5: \"2,a\" has 2 of the header's 3 cells")]
    [InlineData(Header + "1,a,-70,25\n", "line 2: the row has 4 cells, but the header has 3. Write decimals with a point")]
    [InlineData(Header + "1,a,\"2\n3,a,4\n", "line 2: a quote is not closed")]
    [InlineData(Header + "1,a,\"1,234\"\n", "line 2: value: \"1,234\" is ambiguous")]
    [InlineData("time_s;sensor;value\n1;a;1.234\n", "line 2: value: \"1.234\" is ambiguous")]
    [InlineData("time_s;sensor;value\n0,5;a;1.234\n", "Use one decimal mark throughout")]
    [InlineData(Header + "01/02/2025 10:00:00,a,1\n", "line 2: time_s: \"01/02/2025 10:00:00\" is not a time")]
    [InlineData(Header + "2025-02-30T10:00:00Z,a,1\n", "is not a time")]
    [InlineData(Header + "1743429909250,a,1\n", "If it is in milliseconds")]
    [InlineData(Header + "1.74343E+09,a,1\n", "a spreadsheet has rounded")]
    [InlineData(Header + "5,a,1\n2025-03-31T14:05:09Z,a,1\n", "Write all the times in one way")]
    [InlineData(Header + "2025-03-31T14:05:08,a,1\n2025-03-31T14:05:09Z,a,1\n", "line 2 has a timestamp without a zone")]
    [InlineData("PK\u0003\u0004\u0014\0\0\0", "a workbook")]
    public void What_is_wrong_or_ambiguous_is_refused_with_its_cause(string text, string message) =>
        Refusal.Says(() => Read(text), "r.csv: ", message);

    [Fact]
    public void Lines_are_counted_right_through_a_long_windows_file() => Refusal.Says(
        () => Read(Header + string.Concat(Enumerable.Repeat("1.5,a,-70\r\n", 100_000)) + "2,c,1\r\n"), "line 100002: sensor");

    [Fact]
    public void Any_damage_is_read_or_refused_with_one_line()
    {
        string[] inserts = ["", "\"", "\"\"", ",", ";", "\t", "\n", "\r", "\0", ":", "e999", " ", "\uFFFD"];
        Gen.Select(Gen.Int[0, Clean.Length - 3], Gen.Int[0, 3], Gen.Int[0, inserts.Length - 1]).Sample(
            (at, cut, insert) =>
            {
                if (Record.Exception(() => Read(Clean[..at] + inserts[insert] + Clean[(at + cut)..])) is { } error)
                {
                    Assert.Matches(@"r\.csv: line \d+: [^\n]+\z", Assert.IsType<InputException>(error).Message);
                }
            },
            seed: "0N0XIzNsQ0O2",
            iter: 600,
            threads: 1);
    }

    private IReadOnlyList<Reading> Read(string text, Encoding? encoding = null) =>
        ReadingsCsv.Read(_scratch.Write("r.csv", text, encoding), _sensors);
}
