namespace ImageFilters;

/// <summary>
/// Measures noise in the DCT of the quietest blocks of each range of brightness. Blocks are chosen by one half of their coefficients
/// and measured on the other, so that choosing quiet ones does not bias the measure low.
/// </summary>
internal static class SpectralEstimator
{
    private const int Bands = NoiseSpectrum.Bands;

    /// <summary>From this band up, a picture has little of its own.</summary>
    private const int FirstHighBand = 4;

    private const double QuietShare = 0.1;
    private const double MostGain = 3;

    private static readonly int[] BandSizes = [.. Enumerable.Range(0, Bands).Select(band => NoiseSpectrum.Coefficients(band).Count())];

    public static NoiseModel Estimate(RasterImage image, ParallelOptions? parallel)
    {
        int colours = image.Layout.Colours;
        var sample = new BlockSample(image, parallel);
        SampledBlock[] blocks = sample.Blocks;
        if (sample.IsDrawn || blocks.Length < 4)
        {
            return NoiseModel.White(0, colours) with { IsDrawn = sample.IsDrawn };
        }

        SampledBlock[][] ranked = [Ranked(blocks, half: 0), Ranked(blocks, half: 1)];
        double[] floor = QuietVariances(ranked, QuietShare / 2);
        Level[] levels = MeasureLevels(ranked, floor, colours);

        // A harmonic mean over the levels, in which one that is all texture counts for little.
        double total = levels.Sum(level => level.Blocks);
        double[][] deviations =
        [
            .. Enumerable.Range(0, colours * Bands).Select(i => Math.Sqrt(total / levels.Sum(level => level.Blocks * level.Gain / level.Variances[i]))).Chunk(Bands),
        ];
        RemoveTexture(deviations);

        double[] rgb = [.. Enumerable.Range(0, 3).Select(colour => Math.Sqrt(1e-9 + ranked[0].Take(Quiet(blocks.Length, QuietShare)).Sum(block => block.RgbEnergy(colour))))];
        var model = new NoiseModel(
            [.. deviations.Select(channel => new NoiseSpectrum(channel))],
            [.. Enumerable.Range(0, NoiseModel.Levels).Select(index => levels.OrderBy(level => Math.Abs(level.Index - index)).First().Gain)])
        {
            MeanGain = levels.Sum(level => level.Blocks * level.Gain) / total,
            RgbShares = [.. rgb.Select(deviation => deviation / rgb.Average())],
            Surplus = Surplus(deviations[0], blocks),
        };
        return model.Times(TextureCheck.NoiseShare(image, model.Sigma, ranked[0], parallel));
    }

    /// <summary>The levels that have enough blocks; or, where none has, the picture as one.</summary>
    private static Level[] MeasureLevels(SampledBlock[][] ranked, double[] floor, int colours)
    {
        List<Level> levels = [];
        for (int index = 0; index < NoiseModel.Levels; index++)
        {
            SampledBlock[][] own = [Array.FindAll(ranked[0], block => block.Level == index), Array.FindAll(ranked[1], block => block.Level == index)];
            if (own[0].Length >= Math.Max(64, ranked[0].Length / 30))
            {
                // The middle one of the channels' ratios, since texture is mostly in Y.
                double[] variances = QuietVariances(own, QuietShare);
                double gain = variances.Zip(floor, (level, least) => level / least).Chunk(Bands).Take(colours).Select(ratios => ratios[FirstHighBand..].Average()).Order().ElementAt(colours / 2);
                levels.Add(new Level(index, own[0].Length, variances, Math.Clamp(gain, 1 / MostGain, MostGain)));
            }
        }

        return levels.Count > 0 ? [.. levels] : [new Level(0, 1, floor, 1)];
    }

    /// <summary>Even quiet blocks hold some of the picture, most of it at low frequencies. What no noise could look like is cut off.</summary>
    private static void RemoveTexture(double[][] deviations)
    {
        // Noise levels off towards low frequencies, where a picture rises ever faster. Y's, which cameras smooth least, is almost level there.
        for (int channel = 0; channel < deviations.Length; channel++)
        {
            double[] own = deviations[channel];
            for (int band = 1; band >= 0; band--)
            {
                own[band] = Math.Min(own[band], own[band + 1] * Math.Pow(Math.Max(1, own[band + 1] / own[band + 2]), channel == 0 ? 0.25 : 1));
            }
        }

        // Chroma noise that is white, and more than rounding, was never smoothed; then neither was Y's.
        if (deviations is [var luma, var u, var v] && u[^1] + v[^1] > 1)
        {
            for (int band = 0; band < Bands; band++)
            {
                luma[band] = Math.Min(luma[band], luma[^1] * Math.Pow(Math.Max(1, (u[band] + v[band]) / (u[^1] + v[^1])), 3));
            }
        }
    }

    /// <summary>
    /// A camera's own noise reduction, which shows as a steep spectrum, is strongest in just the quiet blocks that are measured. It leaves noise that is
    /// uneven and far from Gaussian, and that takes up to twice the threshold. Where typical blocks dwarf the quiet ones, the spectrum is rather the picture's own.
    /// </summary>
    private static double Surplus(double[] luma, SampledBlock[] blocks)
    {
        float[] fine = Array.ConvertAll(blocks, block => block.LumaEnergyFrom(FirstHighBand));
        Array.Sort(fine);
        double spread = fine[fine.Length / 2] / (fine[fine.Length / 20] + 1e-6);
        return 1 + Math.Clamp(luma[2] / luma[^1] / 2.5 - 1, 0, 1) * Math.Clamp((8 - spread) / 3, 0, 1);
    }

    /// <summary>From the quietest to the busiest, judged by the other half than the one given.</summary>
    [MethodImpl(HotLoop)]
    private static SampledBlock[] Ranked(SampledBlock[] blocks, int half)
    {
        // Floats of one sign rank as their bits do, and plain numbers sort much faster than keys with objects.
        long[] keys = new long[blocks.Length];
        for (int index = 0; index < keys.Length; index++)
        {
            keys[index] = (long)BitConverter.SingleToInt32Bits(blocks[index].TotalEnergy(1 - half)) << 32 | (uint)index;
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => blocks[(int)key]);
    }

    private static int Quiet(int blocks, double share) => Math.Min(blocks, Math.Max(16, (int)(share * blocks)));

    /// <summary>The variance of a coefficient, at channel * Bands + band.</summary>
    [MethodImpl(HotLoop)]
    private static double[] QuietVariances(SampledBlock[][] ranked, double share)
    {
        int count = Quiet(ranked[0].Length, share);
        double[] variances = new double[3 * Bands];
        for (int i = 0; i < variances.Length; i++)
        {
            for (int block = 0; block < count; block++)
            {
                variances[i] += ranked[0][block].Energy(0, i) + ranked[1][block].Energy(1, i);
            }

            variances[i] = variances[i] / count / BandSizes[i % Bands] + 1e-6;
        }

        return variances;
    }

    private sealed record Level(int Index, int Blocks, double[] Variances, double Gain);
}
