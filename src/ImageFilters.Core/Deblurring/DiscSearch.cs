using System.Numerics;

namespace ImageFilters;

/// <summary>
/// Finds a missed focus by its mark: a disc of radius r takes out a ring of frequencies at 0.61 / r cycles a pixel, and beyond that ring
/// the picture's power rises again. The power of a scene that is soft by nature, such as fog, only falls.
/// </summary>
internal static unsafe class DiscSearch
{
    /// <summary>
    /// In a level's pixels. A smaller disc's ring lies where a JPEG keeps nothing, and a larger one's holds too few frequencies.
    /// </summary>
    private const double LeastRadius = 2, MostRadius = 14;

    /// <summary>The first zero of a disc's transfer function, in cycles a radius, and the peak after it as a multiple of that.</summary>
    private const double FirstZero = 0.61, NextPeak = 1.3;

    /// <summary>The least rise from the ring to that peak: in the logarithm of the power, and in standard errors.</summary>
    private const double LeastRise = 0.09, LeastStandardErrors = 4;

    /// <summary>Rings of frequencies to a cycle a pixel.</summary>
    private const int Rings = 512;

    /// <summary>Null if the picture has no such mark, at its own size or at half of it.</summary>
    public static DiscMark? MarkIn(Scratch scratch, Pyramid pyramid) =>
        MarkIn(scratch, pyramid, level: 0) ?? MarkIn(scratch, pyramid, level: 2);

    private static DiscMark? MarkIn(Scratch scratch, Pyramid pyramid, int level)
    {
        int used = scratch.Used;
        var seen = new Observation(scratch, pyramid[level], reach: 0);
        (double Sum, int Count)[] profile = LogPowerByRing(seen);
        (double Radius, double Rise) best = default;
        for (double radius = LeastRadius; radius <= MostRadius; radius *= 1.02)
        {
            (double dip, int inDip) = Band(profile, FirstZero / radius, halfWidth: 0.05);
            (double peak, int inPeak) = Band(profile, NextPeak * FirstZero / radius, halfWidth: 0.08);

            // The logarithm of a random power has a variance of pi² / 6.
            double error = Math.PI * Math.Sqrt((1.0 / inDip + 1.0 / inPeak) / 6), rise = peak - dip;
            best = rise > Math.Max(Math.Max(LeastRise, best.Rise), LeastStandardErrors * error) ? (radius, rise) : best;
        }

        scratch.Used = used;
        return best.Rise > 0 ? new(best.Radius * Pyramid.FactorOf(level), best.Rise) : null;
    }

    /// <summary>The likeliest disc near a radius.</summary>
    public static BlurKernel Refined(Observation seen, double radius)
    {
        foreach (double factor in (double[])[1.06, 1.025])
        {
            radius = ((double[])[radius / factor, radius, radius * factor]).MinBy(tried => Likelihood.Cost(seen, BlurKernel.Disc(tried)));
        }

        return BlurKernel.Disc(radius);
    }

    private static (double Mean, int Count) Band((double Sum, int Count)[] profile, double frequency, double halfWidth)
    {
        var rings = profile[(int)(frequency * (1 - halfWidth) * Rings)..((int)(frequency * (1 + halfWidth) * Rings) + 1)];
        int count = rings.Sum(ring => ring.Count);
        return (rings.Sum(ring => ring.Sum) / count, count);
    }

    [MethodImpl(HotLoop)]
    private static (double Sum, int Count)[] LogPowerByRing(Observation seen)
    {
        (Fourier fourier, Spectrum observed, Plane logPower) = (seen.Fourier, seen.Observed, seen.Fourier.NewResponse());
        for (nint at = 0; at < logPower.Length; at += Plane.Step)
        {
            logPower[at] = Vector.Log(observed[at].Power + new Vector<float>(1e-12f));
        }

        var profile = new (double Sum, int Count)[Rings];
        for (int u = 0; u < fourier.Width; u++)
        {
            for (int v = 1; v < fourier.Height / 2; v++)
            {
                (float across, float down) = ((float)Math.Min(u, fourier.Width - u) / fourier.Width, (float)v / fourier.Height);
                ref (double Sum, int Count) ring = ref profile[(int)(MathF.Sqrt(across * across + down * down) * Rings)];
                ring = (ring.Sum + logPower.Row(u)[v], ring.Count + 1);
            }
        }

        return profile;
    }
}

/// <param name="Radius">In the picture's pixels.</param>
/// <param name="Rise">How much the logarithm of the power rises beyond the ring.</param>
internal readonly record struct DiscMark(double Radius, double Rise);
