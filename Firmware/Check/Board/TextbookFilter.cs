using System;

namespace NanoMote.Baseline;

/// <summary>
/// The bootstrap particle filter as it is usually written: <c>double</c>, an object a particle, and a likelihood for each
/// particle and sensor. It does less than the motes' tracker, having no covariance, outlier gate, loss detection or search.
/// </summary>
internal sealed class TextbookFilter
{
    public double X;
    public double Y;

    private readonly TextbookModel _model;
    private readonly Random _random;
    private Particle[] _particles;

    public TextbookFilter(TextbookModel model, int particles, int seed)
    {
        _model = model;
        _random = new Random(seed);
        _particles = new Particle[particles];
    }

    public void Start(double x, double y, double sigma, double heading, double headingSigma)
    {
        for (int i = 0; i < _particles.Length; i++)
        {
            _particles[i] = new Particle
            {
                X = x + (sigma * Gaussian()),
                Y = y + (sigma * Gaussian()),
                Heading = heading + (headingSigma * Gaussian()),
                Weight = 1.0 / _particles.Length,
            };
        }
    }

    public void Step(RangeReading[] readings)
    {
        double total = 0;
        foreach (Particle particle in _particles)
        {
            Move(particle);
            particle.Weight *= Likelihood(particle.X, particle.Y, readings);
            total += particle.Weight;
        }

        double squares = 0;
        X = 0;
        Y = 0;
        foreach (Particle particle in _particles)
        {
            particle.Weight = total > 0 ? particle.Weight / total : 1.0 / _particles.Length;
            squares += particle.Weight * particle.Weight;
            X += particle.Weight * particle.X;
            Y += particle.Weight * particle.Y;
        }

        if (1 / squares < _particles.Length / 2)
        {
            Resample();
        }
    }

    private void Move(Particle particle)
    {
        double draw = _random.NextDouble();
        if (particle.Turning == 0)
        {
            particle.Turning = draw < _model.KeepStraight ? 0 : draw < (1 + _model.KeepStraight) / 2 ? 1 : -1;
        }
        else if (draw >= _model.KeepTurning)
        {
            particle.Turning = draw < _model.KeepTurning + _model.ReverseTurn ? -particle.Turning : 0;
        }

        particle.Heading += (particle.Turning * _model.Turn) + (_model.HeadingSigma * Gaussian());
        particle.X += _model.Speed * Math.Cos(particle.Heading);
        particle.Y += _model.Speed * Math.Sin(particle.Heading);
    }

    private double Likelihood(double x, double y, RangeReading[] readings)
    {
        double noise = _model.NoiseVariance;
        double proportional = _model.ProportionalVariance;
        double likelihood = 1;
        foreach (RangeReading reading in readings)
        {
            double dx = x - reading.SensorX;
            double dy = y - reading.SensorY;
            double square = (dx * dx) + (dy * dy);
            double variance = noise + (proportional * square);
            double residual = reading.Range - Math.Sqrt(square);
            likelihood *= Math.Exp(-0.5 * residual * residual / variance) / Math.Sqrt(variance);
        }

        return likelihood;
    }

    private void Resample()
    {
        Particle[] next = new Particle[_particles.Length];
        double share = 1.0 / next.Length;
        double offset = _random.NextDouble();
        double reached = _particles[0].Weight;
        int source = 0;
        for (int i = 0; i < next.Length; i++)
        {
            while (reached < (i + offset) * share && source < next.Length - 1)
            {
                reached += _particles[++source].Weight;
            }

            Particle parent = _particles[source];
            next[i] = new Particle { X = parent.X, Y = parent.Y, Heading = parent.Heading, Turning = parent.Turning };
            next[i].Weight = share;
        }

        _particles = next;
    }

    private double Gaussian() =>
        Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(2 * Math.PI * _random.NextDouble());
}
