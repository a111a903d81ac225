using System.Numerics;

namespace ImageFilters;

/// <summary>
/// Tells in which kind of levels a picture was blurred. A blur all but takes some frequencies out of the light, and any curve that is
/// applied afterwards fills those gaps with harmonics. So the right response is the one under which the kernel's gaps are deepest.
/// </summary>
internal static unsafe class ResponseFinder
{
    /// <summary>In hundredths of a cycle a pixel. Lower rings hold too few frequencies, and in higher ones noise fills the gaps.</summary>
    private const int FirstRing = 2, EndRing = 15;

    /// <summary>Linear levels are rare, so their gaps must be deeper by this share of the kernel's.</summary>
    private const double LeastDeepening = 0.05;

    /// <summary>Is added to the variance of log |K|² in a ring, so that a kernel with no gaps decides nothing.</summary>
    private const double LeastVariance = 0.03;

    /// <summary>No gap is taken to be deeper than this power.</summary>
    private const double Floor = 0.003;

    /// <summary>In pixels: the width over which the picture fades out at its border.</summary>
    private const int Taper = 32;

    /// <param name="scratch">For the spectra.</param>
    /// <param name="curved">The picture, read as sRGB.</param>
    /// <param name="linear">The same part of it, read as linear.</param>
    /// <param name="kernels">Rough ones are enough.</param>
    public static bool IsLinear(Scratch scratch, Luminance curved, Luminance linear, BlurKernel[] kernels)
    {
        int used = scratch.Used;
        var fourier = new Fourier(scratch, curved.Width, curved.Height);
        (Plane spare, Spectrum transfer) = (fourier.NewPlane(), fourier.NewSpectrum());
        (Spectrum ofCurved, Spectrum ofLinear) = (TaperedSpectrum(fourier, curved, spare), TaperedSpectrum(fourier, linear, spare));
        (double Covariance, double Variance)[] fits = Array.ConvertAll(kernels, kernel =>
        {
            kernel.Transform(fourier, spare, transfer);
            return Deepening(fourier, ofCurved, ofLinear, transfer);
        });
        scratch.Used = used;
        return fits.Sum(fit => fit.Covariance) > LeastDeepening * fits.Sum(fit => fit.Variance);
    }

    /// <summary>The sums for the slope of log(linear's power / curved's power) on log |K|², within each ring of frequencies.</summary>
    [MethodImpl(HotLoop)]
    private static (double Covariance, double Variance) Deepening(Fourier fourier, Spectrum ofCurved, Spectrum ofLinear, Spectrum transfer)
    {
        var rings = new (double Count, double Ratio, double Passed, double Product, double Square)[EndRing];
        for (int u = 0; u < fourier.Width; u++)
        {
            double across = (double)Math.Min(u, fourier.Width - u) / fourier.Width;
            for (int v = 1, ring; (ring = (int)(100 * double.Hypot(across, (double)v / fourier.Height))) < EndRing; v++)
            {
                double ratio = Math.Log(Power(ofLinear, u, v) / Power(ofCurved, u, v)), passed = Math.Log(Power(transfer, u, v) + Floor);
                (double count, double ratios, double passes, double products, double squares) = rings[ring];
                rings[ring] = (count + 1, ratios + ratio, passes + passed, products + ratio * passed, squares + passed * passed);
            }
        }

        var counted = rings[FirstRing..].Where(ring => ring.Count > 0).ToArray();
        double covariance = counted.Sum(ring => ring.Product - ring.Ratio * ring.Passed / ring.Count);
        return (covariance, counted.Sum(ring => ring.Square - ring.Passed * ring.Passed / ring.Count + LeastVariance * ring.Count));
    }

    private static double Power(Spectrum spectrum, int u, int v) =>
        new Vector2(spectrum.Real.Row(u)[v], spectrum.Imaginary.Row(u)[v]).LengthSquared() + 1e-12;

    [MethodImpl(HotLoop)]
    private static Spectrum TaperedSpectrum(Fourier fourier, Luminance picture, Plane spare)
    {
        float mean = picture.Mean;
        spare.Span.Clear();
        for (int y = 0; y < picture.Height; y++)
        {
            for (int x = 0; x < picture.Width; x++)
            {
                spare.Row(y)[x] = (picture.Light.Row(y)[x] - mean) * Weight(x, picture.Width) * Weight(y, picture.Height);
            }
        }

        Spectrum spectrum = fourier.NewSpectrum();
        fourier.Forward(spare, spectrum);
        return spectrum;

        static float Weight(int at, int length)
        {
            float inside = Math.Min(Math.Min(at, length - at), Taper) / (float)Taper;
            return inside * inside * (3 - 2 * inside);
        }
    }
}
