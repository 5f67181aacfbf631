using MathNet.Numerics.LinearAlgebra;
using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Fusion;
using NanoMote.HostTests.Motes;
using NanoMote.Numerics;

namespace NanoMote.HostTests.Clusters;

public sealed class QuotientTests
{
    private const int Middle = Units.Span / 2;

    [Fact]
    public void A_positive_definite_quotient_agrees_with_the_information_form_in_double()
    {
        Random random = new(1);
        for (int i = 0; i < 500; i++)
        {
            double scale = Math.Pow(2, 12 + (6 * random.NextDouble()));
            (Gaussian2D prediction, Gaussian2D likelihood, Gaussian2D believed) =
                (Draw(random, scale), Draw(random, scale / 2), Draw(random, scale));
            (Vector<double> mean, Matrix<double> covariance) = Product(prediction, likelihood);
            Gaussian belief = GaussianOf(believed);

            new Quotient().Apply(belief, PlanarOf(mean, covariance), prediction);

            (mean, covariance) = Product(believed, likelihood);
            Matrix<double> whiten = covariance.Cholesky().Factor.Inverse();
            Matrix<double> root = whiten * CreateMatrix.Dense<double>(2, 2, (row, column) => belief.Factor[(4 * row) + column]);
            Assert.InRange((whiten * (CreateVector.Dense<double>([belief.Mean[0], belief.Mean[1]]) - mean)).L2Norm(), 0, 0.03);
            Assert.InRange((root.TransposeAndMultiply(root) - CreateMatrix.DenseIdentity<double>(2)).FrobeniusNorm(), 0, 0.03);
        }
    }

    [Fact]
    public void A_posterior_wider_than_its_prediction_pulls_the_belief_and_gives_it_no_certainty()
    {
        Gaussian2D prediction = new() { X = Middle, Y = Middle, A = 10_000, C = 10_000 };
        Gaussian2D posterior = new() { X = Middle + 3000, Y = Middle, A = 15_000, C = 5000 };
        Gaussian belief = GaussianOf(prediction);
        Estimate fused = new();

        new Quotient().Apply(belief, posterior, prediction);

        belief.Describe(fused);
        Assert.InRange(fused.X - Middle, 2900, 3100);
        Assert.InRange(Math.Sqrt(fused.VarX), 9900, 10_000);
        Assert.InRange(Math.Sqrt(fused.VarY), 4950, 5050);
    }

    [Fact]
    public void A_mixture_gives_the_belief_the_mode_that_it_agrees_with()
    {
        SummaryMessage summary = new(SummaryKind.Mixture, 2) { Count = 2, HasPrediction = true };
        summary.Prediction.Set(Middle, Middle, 100_000, 0, 100_000);
        summary.Parts[0].Set(Middle - 20_000, Middle, 3000, 0, 3000);
        summary.Parts[1].Set(Middle + 20_000, Middle, 3000, 0, 3000);
        Gaussian belief = GaussianOf(new() { X = Middle + 20_000, Y = Middle, A = 9000, C = 9000 });

        Assert.True(new Fuser(2, false).TryFuse(belief, summary));

        Assert.InRange(belief.Mean[0] - Middle, 19_500, 20_500);
        Assert.InRange(belief.Factor[0], 2700, 3200);
    }

    [Fact]
    public void No_summary_that_can_be_sent_widens_a_belief_beyond_the_field_or_takes_it_out_of_range()
    {
        Random random = new(2);
        (SummaryMessage sent, SummaryMessage heard) = (new(SummaryKind.Mixture, 3), new(SummaryKind.Mixture, 3));
        int fused = 0;
        for (int i = 0; i < 20_000; i++)
        {
            (sent.Count, sent.HasPrediction) = (random.Next(1, 4), random.Next(4) != 0);
            foreach (Gaussian2D part in sent.Parts.Append(sent.Prediction))
            {
                part.Set(Middle + Wild(), Middle + Wild(), Math.Abs(Wild()), Wild(), Math.Abs(Wild()));
            }

            byte[] body = Forge.Body(sent.Write);
            BitReader bits = new(body);
            bits.Begin(body, 0, body.Length);
            Assert.True(heard.TryRead(bits));
            Gaussian belief = GaussianOf(Draw(random, Math.Pow(2, 4 + (18 * random.NextDouble()))));
            long spread = belief.Spread();

            fused += new Fuser(3, false).TryFuse(belief, heard) ? 1 : 0;

            Assert.True(Fuser.IsInRange(belief.Mean));
            Assert.InRange(belief.Spread(), 1, heard.Count == 1 ? spread + 2 : 3 * Units.Span);
        }

        Assert.InRange(fused, 2000, 19_000);

        long Wild() => (long)(Math.Pow(2, 26 * random.NextDouble()) * (random.NextDouble() - 0.5));
    }

    private static Gaussian2D Draw(Random random, double scale) => new()
    {
        X = Middle + (int)(scale * (random.NextDouble() - 0.5)),
        Y = Middle + (int)(scale * (random.NextDouble() - 0.5)),
        A = (int)(scale * (0.7 + (0.6 * random.NextDouble()))),
        B = (int)(scale * (random.NextDouble() - 0.5)),
        C = (int)(scale * (0.7 + (0.6 * random.NextDouble()))),
    };

    private static Gaussian GaussianOf(Gaussian2D part)
    {
        Gaussian belief = new();
        (belief.Mean[0], belief.Mean[1]) = (part.X, part.Y);
        (belief.Factor[0], belief.Factor[4], belief.Factor[5]) = (part.A, part.B, part.C);
        return belief;
    }

    private static Gaussian2D PlanarOf(Vector<double> mean, Matrix<double> covariance)
    {
        Matrix<double> root = covariance.Cholesky().Factor;
        return new() { X = (int)mean[0], Y = (int)mean[1], A = (int)root[0, 0], B = (int)root[1, 0], C = (int)root[1, 1] };
    }

    private static (Vector<double> Mean, Matrix<double> Covariance) Product(Gaussian2D one, Gaussian2D other)
    {
        Matrix<double> covariance = (Information(one) + Information(other)).Inverse();
        return (covariance * (Pull(one) + Pull(other)), covariance);

        static Vector<double> Pull(Gaussian2D part) => Information(part) * CreateVector.Dense<double>([part.X, part.Y]);

        static Matrix<double> Information(Gaussian2D part)
        {
            Matrix<double> root = CreateMatrix.DenseOfArray(new double[,] { { part.A, 0 }, { part.B, part.C } });
            return root.TransposeAndMultiply(root).Inverse();
        }
    }
}
