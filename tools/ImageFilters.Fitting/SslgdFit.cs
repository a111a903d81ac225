using System.Globalization;

namespace ImageFilters.Fitting;

/// <summary>Fits SSLGD's tables. For each count of links, least squares gives beta = sum (truth - mean)(fuzzy - mean) / sum (fuzzy - mean)^2.</summary>
internal static class SslgdFit
{
    /// <summary>The source of Core's table class.</summary>
    public static string Run(RasterImage[] pictures) => $$"""
        namespace ImageFilters;

        /// <summary>SSLGD's share of FNRM for 0 to 36 links, at noise of 10, 20 and 30. Written by ./build.ps1 Fit.</summary>
        internal static class SslgdTables
        {
            public static readonly float[][] Betas =
            [
        {{string.Join("\n", ((int[])[10, 20, 30]).Select(sigma => $"        [{string.Join(", ", Fit(pictures, sigma).Select(beta => beta.ToString("0.00f", CultureInfo.InvariantCulture)))}],"))}}
            ];
        }

        """.ReplaceLineEndings("\n");

    private static double[] Fit(RasterImage[] pictures, int sigma)
    {
        double[] products = new double[LocalGraph.Pairs + 1], squares = new double[LocalGraph.Pairs + 1];
        foreach ((int seed, RasterImage truth) in pictures.Index().Where(picture => picture.Item.Channels == 3))
        {
            // At 16 bits the two filters' results are as good as unrounded.
            RasterImage noisy = new Degradation { Sigma = sigma, Seed = seed }.Apply(truth);
            noisy = SampleConverter.Convert(noisy, noisy.Layout with { BitDepth = 16 }, [], default);
            ushort[] mean = new ClassicFilter { Method = ClassicMethod.Mean }.Apply(noisy).GetSamples(), fuzzy = new ClassicFilter { Method = ClassicMethod.Fnrm }.Apply(noisy).GetSamples();
            ushort[] map = new EdgeMapper().Apply(noisy).GetSamples();
            for (int i = 0; i < mean.Length; i++)
            {
                int links = (int)Math.Round((double)map[i / 3] * LocalGraph.Pairs / ushort.MaxValue);
                double gap = fuzzy[i] - mean[i];
                products[links] += gap * (257 * truth.Samples[i] - mean[i]);
                squares[links] += gap * gap;
            }
        }

        // A count that never occurs takes the nearest that does.
        int[] seen = [.. Enumerable.Range(0, squares.Length).Where(links => squares[links] > 0)];
        return [.. Enumerable.Range(0, squares.Length).Select(links => seen.MinBy(other => Math.Abs(other - links))).Select(links => Math.Clamp(products[links] / squares[links], 0, 1))];
    }
}
