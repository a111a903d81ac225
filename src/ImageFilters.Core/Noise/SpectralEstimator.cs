namespace ImageFilters;

/// <summary>
/// Finds how noise is spread over frequency, colour and brightness, in the DCT of the quietest blocks. Its level is the assessor's.
/// Blocks are chosen by one half of their coefficients and measured on the other, so that choosing quiet ones does not bias the measure.
/// </summary>
internal static class SpectralEstimator
{
    private const int Bands = NoiseSpectrum.Bands;
    private const double QuietShare = 0.1;
    private const double MostGain = 3;

    private static readonly int[] BandSizes = [.. Enumerable.Range(0, Bands).Select(band => NoiseSpectrum.Coefficients(band).Count())];

    public static NoiseModel Shape(RasterImage image, double sigma, ParallelOptions? parallel)
    {
        int colours = image.Layout.Colours;
        using var sample = new BlockSample(image, parallel);
        (int[] blocks, BlockEnergies energies) = (sample.Blocks, sample.Energies);
        if (blocks.Length < 4)
        {
            return NoiseModel.White(sigma, image);
        }

        int[][] ranked = [Ranked(sample, half: 0), Ranked(sample, half: 1)];
        double[] floor = QuietVariances(energies, ranked, QuietShare / 2);
        Level[] levels = MeasureLevels(energies, ranked, floor, colours);

        // A harmonic mean over the levels, in which one that is all texture counts for little.
        double total = levels.Sum(level => level.Blocks);
        double[][] deviations =
        [
            .. Enumerable.Range(0, colours * Bands)
                .Select(i => Math.Sqrt(total / levels.Sum(level => level.Blocks * level.Gain / level.Variances[i])))
                .Chunk(Bands),
        ];
        RemoveTexture(deviations);

        double[] rgb = [.. Enumerable.Range(0, 3).Select(colour => QuietDeviation(energies, ranked[0], colour))];
        var model = new NoiseModel(
            [.. deviations.Select(channel => new NoiseSpectrum(channel))],
            [.. Enumerable.Range(0, NoiseModel.Levels).Select(index => levels.MinBy(level => Math.Abs(level.Index - index))!.Gain)])
        {
            MeanGain = levels.Sum(level => level.Blocks * level.Gain) / total,
            RgbShares = [.. rgb.Select(deviation => deviation / rgb.Average())],
            Surplus = Surplus(deviations[0], sample),
        };
        return model.Times(sigma / model.Sigma);
    }

    /// <summary>The levels that have enough blocks; or, where none has, the picture as one.</summary>
    private static Level[] MeasureLevels(BlockEnergies energies, int[][] ranked, double[] floor, int colours)
    {
        List<Level> levels = [];
        List<int>[] first = ByLevel(energies, ranked[0]), second = ByLevel(energies, ranked[1]);
        for (int index = 0; index < NoiseModel.Levels; index++)
        {
            int[][] own = [[.. first[index]], [.. second[index]]];
            if (own[0].Length >= Math.Max(64, ranked[0].Length / 30))
            {
                // The middle one of the channels' ratios, since texture is mostly in Y.
                double[] variances = QuietVariances(energies, own, QuietShare);
                double gain = variances.Zip(floor, (level, least) => level / least).Chunk(Bands).Take(colours)
                    .Select(ratios => ratios[BlockEnergies.FirstHighBand..].Average())
                    .Order().ElementAt(colours / 2);
                levels.Add(new Level(index, own[0].Length, variances, Math.Clamp(gain, 1 / MostGain, MostGain)));
            }
        }

        return levels.Count > 0 ? [.. levels] : [new Level(0, 1, floor, 1)];
    }

    [MethodImpl(HotLoop)]
    private static List<int>[] ByLevel(BlockEnergies energies, int[] blocks)
    {
        List<int>[] levels = [.. Enumerable.Range(0, NoiseModel.Levels).Select(_ => new List<int>())];
        foreach (int block in blocks)
        {
            levels[energies.LevelOf(block)].Add(block);
        }

        return levels;
    }

    /// <summary>
    /// Even quiet blocks hold some of the picture, most of it at low frequencies. What no noise could look like is cut off.
    /// </summary>
    private static void RemoveTexture(double[][] deviations)
    {
        // Noise levels off towards low frequencies, where a picture rises ever faster. Y's, which cameras smooth least, is almost level
        // there.
        for (int channel = 0; channel < deviations.Length; channel++)
        {
            double[] own = deviations[channel];
            for (int band = 1; band >= 0; band--)
            {
                double rise = Math.Max(1, own[band + 1] / own[band + 2]);
                own[band] = Math.Min(own[band], own[band + 1] * Math.Pow(rise, channel == 0 ? 0.25 : 1));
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
    /// A camera's own noise reduction, which shows as a steep spectrum, is strongest in just the quiet blocks that are measured. It leaves
    /// noise that is uneven and far from Gaussian, and that takes up to twice the threshold. Where typical blocks dwarf the quiet ones, the
    /// spectrum is rather the picture's own.
    /// </summary>
    private static double Surplus(double[] luma, BlockSample sample)
    {
        double steepness = Ramp.Of(luma[2] / luma[^1], 2.5, 5);
        if (steepness == 0)
        {
            return 1;
        }

        float[] fine = Array.ConvertAll(sample.Blocks, sample.Energies.OfHighLuma);
        Array.Sort(fine);
        double spread = fine[fine.Length / 2] / (fine[fine.Length / 20] + 1e-6);
        return 1 + steepness * Ramp.Of(spread, 8, 5);
    }

    /// <summary>From the quietest to the busiest, judged by the other half than the one given.</summary>
    private static int[] Ranked(BlockSample sample, int half) =>
        [.. sample.Blocks.OrderBy(block => sample.Energies.OfHalf(block, 1 - half))];

    private static int Quiet(int blocks, double share) => Math.Min(blocks, Math.Max(16, (int)(share * blocks)));

    /// <summary>The variance of a coefficient, at channel * Bands + band.</summary>
    [MethodImpl(HotLoop)]
    private static double[] QuietVariances(BlockEnergies energies, int[][] ranked, double share)
    {
        int count = Quiet(ranked[0].Length, share);
        double[] variances = new double[3 * Bands];
        for (int block = 0; block < count; block++)
        {
            (int first, int second) = (ranked[0][block], ranked[1][block]);
            for (int i = 0; i < variances.Length; i++)
            {
                variances[i] += energies.OfBand(first, 0, i) + energies.OfBand(second, 1, i);
            }
        }

        for (int i = 0; i < variances.Length; i++)
        {
            variances[i] = variances[i] / count / BandSizes[i % Bands] + 1e-6;
        }

        return variances;
    }

    /// <summary>In proportion to the noise of red, green or blue.</summary>
    [MethodImpl(HotLoop)]
    private static double QuietDeviation(BlockEnergies energies, int[] ranked, int colour)
    {
        double sum = 1e-9;
        foreach (int block in ranked.AsSpan(0, Quiet(ranked.Length, QuietShare)))
        {
            sum += energies.OfColour(block, colour);
        }

        return Math.Sqrt(sum);
    }

    private sealed record Level(int Index, int Blocks, double[] Variances, double Gain);
}
