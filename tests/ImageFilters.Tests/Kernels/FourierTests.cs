using System.Numerics;

namespace ImageFilters.Tests.Kernels;

public class FourierTests
{
    [Theory]
    [InlineData(32, 32)]
    [InlineData(64, 96)]
    [InlineData(288, 128)]
    public void ATransformIsTheSumThatDefinesItAndCanBeUndone(int width, int height)
    {
        using var scratch = new Scratch();
        var fourier = new Fourier(scratch, width, height);
        (Plane plane, Spectrum spectrum, var random) = (fourier.NewPlane(), fourier.NewSpectrum(), new Random(width));
        float[] samples = [.. Enumerable.Range(0, width * height).Select(_ => random.NextSingle() - 0.5f)];
        samples.CopyTo(plane.Span);
        fourier.Forward(plane, spectrum);

        (int, int)[] corners = [(0, 0), (width / 2, height / 2), (width - 1, 0), (1, height / 2)];
        foreach ((int u, int v) in corners.Concat(Enumerable.Range(0, 30).Select(_ => (random.Next(width), random.Next(height / 2 + 1)))))
        {
            Complex expected = samples
                .Select((sample, at) => (Level: sample, Turns: 1.0 * u * (at % width) / width + 1.0 * v * (at / width) / height))
                .Select(term => Complex.FromPolarCoordinates(term.Level, -Math.Tau * term.Turns))
                .Aggregate(Complex.Add);
            Assert.InRange((expected - new Complex(spectrum.Real.RowSpan(u)[v], spectrum.Imaginary.RowSpan(u)[v])).Magnitude, 0, 1e-3);
        }

        plane.Span.Clear();
        fourier.Inverse(spectrum, plane);
        Assert.InRange(samples.Zip(plane.Span.ToArray(), (given, back) => Math.Abs(given - back)).Max(), 0, 1e-5);
    }

    [Theory]
    [InlineData(1, 32)]
    [InlineData(65, 96)]
    [InlineData(512, 512)]
    [InlineData(513, 576)]
    [InlineData(1025, 1152)]
    public void ASideIsTheNextThatHasOnlyTwosAndThrees(int length, int side) => Assert.Equal(side, Fourier.SideFor(length));
}
