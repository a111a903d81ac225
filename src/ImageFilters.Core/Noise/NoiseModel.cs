namespace ImageFilters;

/// <summary>A picture's noise by opponent channel, frequency and brightness.</summary>
/// <param name="Channels">Y, U and V, or Y alone.</param>
/// <param name="Gains">A factor on all variances, at the middle of each of <see cref="Levels"/> equal ranges of brightness.</param>
internal sealed record NoiseModel(NoiseSpectrum[] Channels, double[] Gains)
{
    public const int Levels = 8;

    /// <summary>The mean gain over the picture.</summary>
    public double MeanGain { get; init; } = 1;

    /// <summary>The deviations of red, green and blue in proportion, with a mean of 1.</summary>
    public double[] RgbShares { get; init; } = [1, 1, 1];

    /// <summary>The factor, from 1 to 2, by which a denoiser must exceed the measured noise to remove it.</summary>
    public double Surplus { get; init; } = 1;

    /// <summary>The deviation of a pixel's red, green or blue, as the root of their mean variance.</summary>
    public double Sigma => Math.Sqrt(MeanGain * Channels.Sum(channel => channel.Variance));

    /// <summary>The part of <see cref="Sigma"/> that is white: the level of the highest band.</summary>
    public double WhiteSigma => Math.Sqrt(Channels.Sum(channel => Math.Pow(channel[NoiseSpectrum.Bands - 1], 2)));

    /// <summary>Independent white noise in each of so many colour channels.</summary>
    public static NoiseModel White(double sigma, int colours) =>
        new([.. Enumerable.Repeat(NoiseSpectrum.White(sigma / Math.Sqrt(colours)), colours)], [.. Enumerable.Repeat(1.0, Levels)]);

    /// <summary>
    /// White noise in a picture's channels. Where red, green and blue are equal, so is their noise, which is then all in Y.
    /// </summary>
    public static NoiseModel White(double sigma, RasterImage image) => image.Layout.Colours == 3 && image.IsNeutral()
        ? White(0, 3) with { Channels = [NoiseSpectrum.White(sigma), NoiseSpectrum.White(0), NoiseSpectrum.White(0)] }
        : White(sigma, image.Layout.Colours);

    /// <summary>The variances that a denoiser works against, for each channel and DCT coefficient.</summary>
    public float[][] Variances() => [.. Channels.Select(channel => channel.Times(Surplus).Variances())];

    public NoiseModel Times(double factor) => this with { Channels = [.. Channels.Select(channel => channel.Times(factor))] };

    /// <summary>The gain of the block that starts at each position: linear between the levels, at the block's mean brightness.</summary>
    [MethodImpl(HotLoop)]
    public unsafe float* BlockGains<V>(in Tile tile, float* luma)
        where V : unmanaged, ILanes<V>
    {
        float* gains = tile.NewPlane(), across = tile.NewPlane();
        (int start, int end) = tile.Cover(tile.Margin);
        ReadOnlySpan<float> box = [1, 1, 1, 1, 1, 1, 1, 1];
        Convolution.Along<V>(luma, 1, box, across, (start, end));
        end -= (Dct.Size - 1) * tile.Stride;
        Convolution.Along<V>(across, tile.Stride, box, gains, (start, end));
        tile.Scratch.Used--;

        float[] knots = Array.ConvertAll(Gains, gain => (float)gain);
        for (nint i = start; i < end; i += V.Count)
        {
            V level = V.Load(gains + i) * (Levels / 256f / Dct.Area) - 0.5f, gain = knots[0];
            for (int knot = 1; knot < Levels; knot++, level -= 1f)
            {
                gain += (knots[knot] - knots[knot - 1]) * Lanes.Clamp<V>(level, 0f, 1f);
            }

            gain.Store(gains + i);
        }

        return gains;
    }
}
