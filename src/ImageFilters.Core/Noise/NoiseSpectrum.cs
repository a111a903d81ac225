namespace ImageFilters;

/// <summary>
/// One channel's noise: its standard deviation in each ring of 8x8 DCT coefficients, from the lowest frequency to the highest.
/// </summary>
internal sealed class NoiseSpectrum(double[] deviations)
{
    public const int Bands = 8;

    /// <summary>The band of each coefficient, numbered 8 v + u.</summary>
    public static readonly int[] BandOf =
        [.. Enumerable.Range(0, Dct.Area).Select(k => Math.Clamp((int)Math.Round(Radius(k)), 1, Bands) - 1)];

    private static readonly double[] Centres = [.. Enumerable.Range(0, Bands).Select(band => Coefficients(band).Average(Radius))];

    public double this[int band] => deviations[band];

    /// <summary>The variance of the pixels.</summary>
    public double Variance => Enumerable.Range(0, Dct.Area).Average(k => Math.Pow(At(Radius(k)), 2));

    /// <summary>The colour of a coefficient's square on a chessboard.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int HalfOf(int coefficient) => (coefficient / Dct.Size + coefficient) & 1;

    public static IEnumerable<int> Coefficients(int band) => Enumerable.Range(1, Dct.Area - 1).Where(k => BandOf[k] == band);

    public static NoiseSpectrum White(double sigma) => new([.. Enumerable.Repeat(sigma, Bands)]);

    public NoiseSpectrum Times(double factor) => new([.. deviations.Select(deviation => deviation * factor)]);

    /// <summary>The variance of each coefficient.</summary>
    public float[] Variances() => [.. Enumerable.Range(0, Dct.Area).Select(k => (float)Math.Max(1e-6, Math.Pow(At(Radius(k)), 2)))];

    private static double Radius(int coefficient) => double.Hypot(coefficient / Dct.Size, coefficient % Dct.Size);

    /// <summary>
    /// Geometric between the bands, and on along the same line below the lowest, where the picture itself hides the noise.
    /// </summary>
    private double At(double radius)
    {
        int band = Math.Clamp(Array.FindLastIndex(Centres, centre => centre <= radius), 0, Bands - 2);
        double share = Math.Min(1, (radius - Centres[band]) / (Centres[band + 1] - Centres[band]));
        return deviations[band] * Math.Pow((deviations[band + 1] + 1e-9) / (deviations[band] + 1e-9), share);
    }
}
