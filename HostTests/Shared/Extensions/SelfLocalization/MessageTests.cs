using CsCheck;
using NanoMote.Coding;
using NanoMote.HostTests.Motes;
using NanoMote.SelfLocalization;

namespace NanoMote.HostTests.SelfLocalization;

public sealed class MessageTests
{
    private const int Self = 9;

    private static readonly LocatorConfig _config = new()
    {
        Method = LocateMethod.Bayesian,
        Cooperates = true,
        Links = 60,
        Noise = 1000,
        Width = LocatorConfig.Span,
        Height = LocatorConfig.Span,
        Margin = 100_000,
    };

    [Fact]
    public void A_mote_takes_its_own_link_out_of_a_neighbours_position()
    {
        // The neighbour stands at (500,000, 500,000). The link to this mote, in the east, is three standard deviations long.
        Locator without = Solved(withSelf: false), with = Solved(withSelf: true);
        Neighbour heard = new();

        Assert.True(new PositionMessage().TryRead(
            Reader(Forge.Body(body => PositionMessage.Write(body, with.Position, with.Evidence))), heard, Self,
            with.Table.Find(Self)!));

        Assert.InRange(without.Position.X - with.Position.X, 900, 1100);
        Assert.InRange(heard.X - without.Position.X, -60, 60);
        Assert.InRange(heard.A / (without.Position.A * with.Evidence.WiderQ8 / 256.0), 0.95, 1.05);
    }

    [Fact]
    public void The_fullest_bodies_fit_a_frame()
    {
        Locator locator = new(_config);
        for (int i = 0; i < 48; i++)
        {
            Add(locator, i, 500_000 + (int)(1e5 * Math.Cos(i)), 500_000 + (int)(1e5 * Math.Sin(i)), 100_000);
        }

        locator.Solve();

        Assert.Equal(225, Forge.Body(body => PositionMessage.Write(body, locator.Position, locator.Evidence)).Length);
        Assert.Equal(226, Forge.Body(body => Assert.Equal(45, LinksMessage.Write(body, locator.Table, 0))).Length);
    }

    [Fact]
    public void A_full_table_keeps_the_nearest_links()
    {
        LinkTable table = new(new LocatorConfig { Links = 2, IsRss = true });

        Array.ForEach([-80, -60, -90, -70], dbm => table.AddOwn(-dbm, dbm * 256));

        Assert.Equal([60, 70], table.Rows.Select(row => row.Address).Order());
    }

    [Fact]
    public void No_position_that_a_frame_can_state_makes_a_fit_throw_or_leave_its_range()
    {
        Gen<int> size =
            Gen.Select(Gen.Int[-LocatorConfig.Far, LocatorConfig.Far], Gen.Int[0, 22], (value, shift) => value >> shift);
        Gen.Select(Gen.Int[0, 4], Gen.Int[0, 3], Gen.Bool, Gen.Bool, size.Array[7].Array[3, 8])
            .Sample((method, proposal, isRss, selects, links) =>
        {
            Locator locator = new(new LocatorConfig
            {
                Method = (LocateMethod)method,
                Proposal = (SampleProposal)proposal,
                Samples = 16,
                Selects = selects,
                Cooperates = true,
                Links = 8,
                IsRss = isRss,
                SlopeQ8 = 7545,
                Noise = 40,
                GainNoise = 10,
                Margin = 1000,
            });
            foreach ((int i, int[] values) in links.Index())
            {
                Neighbour link = Add(locator, i, values[0], values[1], Math.Abs(values[2]));
                link.SetFactor(values[3], values[4], values[5]);
                link.Gain = values[6];
            }

            locator.Solve();
            locator.Solve();

            Assert.InRange(Math.Max(Math.Abs(locator.Position.X), locator.Position.A), LocatorConfig.Finest, LocatorConfig.Far);
        }, seed: "000000000001", iter: 3000, threads: 1);
    }

    private static BitReader Reader(byte[] body)
    {
        BitReader reader = new(body);
        reader.Begin(body, 0, body.Length);
        return reader;
    }

    private static Neighbour Add(Locator locator, int address, int x, int y, int length)
    {
        locator.Table.AddOwn(address, length);
        Neighbour link = locator.Table.Find(address)!;
        link.Status = PositionStatus.Anchor;
        link.MoveTo(x, y);
        link.SetFactor(0, 0, 0);
        return link;
    }

    private static Locator Solved(bool withSelf)
    {
        Locator locator = new(_config);
        Add(locator, 1, 400_000, 500_000, 100_000);
        Add(locator, 2, 600_000, 500_000, 100_000);
        Add(locator, 3, 500_000, 400_000, 100_000);
        if (withSelf)
        {
            Add(locator, Self, 700_000, 500_000, 203_000);
        }

        locator.Solve();
        return locator;
    }
}
