using System.Numerics;
using FftFlat;

namespace ImageFilters.Benchmarks;

/// <summary>Our Fourier transform beside FftFlat's, on one core. Ours is kept only for being much faster.</summary>
internal static class FourierRace
{
    private const int Side = 512;

    public static void Run()
    {
        using var scratch = new Scratch();
        var fourier = new Fourier(scratch, Side, Side);
        (Plane plane, Spectrum spectrum) = (fourier.NewPlane(), fourier.NewSpectrum());
        var random = new Random(1);
        foreach (ref float sample in plane.Span)
        {
            sample = random.NextSingle();
        }

        (var ofRows, var ofColumns) = (new RealFourierTransform(Side), new FastFourierTransform(Side));
        (double[] row, Complex[] columns) = (new double[Side + 2], new Complex[(Side / 2 + 1) * Side]);
        double[] times = Timing.Medians(() => fourier.Forward(plane, spectrum), WithLibrary);
        (double ours, double theirs) = (times[0], times[1]);
        Console.WriteLine($"| A transform of {Side}x{Side} | {ours:0.00} ms | FftFlat | {theirs:0.00} ms | {ours / theirs:0.00} | 0.5 |");

        void WithLibrary()
        {
            for (int y = 0; y < Side; y++)
            {
                Span<float> samples = plane.RowSpan(y);
                for (int x = 0; x < Side; x++)
                {
                    row[x] = samples[x];
                }

                Span<Complex> frequencies = ofRows.Forward(row);
                for (int u = 0; u < frequencies.Length; u++)
                {
                    columns[u * Side + y] = frequencies[u];
                }
            }

            for (int start = 0; start < columns.Length; start += Side)
            {
                ofColumns.Forward(columns.AsSpan(start, Side));
            }
        }
    }
}
