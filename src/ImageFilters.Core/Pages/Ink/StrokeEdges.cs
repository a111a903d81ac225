namespace ImageFilters;

/// <summary>How steep a page's edges are: the slope of its softened grey from pixel to pixel, as a share of the paper's level.</summary>
/// <param name="Noise">The usual slope on the paper.</param>
/// <param name="Strong">Otsu's threshold between the paper's slopes and those of the page's main ink.</param>
internal readonly record struct StrokeEdges(float Noise, float Strong)
{
    private const int Samples = 8000;

    /// <summary>A page without ink has only its noise to split, and black print should not make dark grey print count as faint.</summary>
    private const float LeastStrong = 0.03f, MostStrong = 0.14f;

    /// <summary>A little under the median, since a part of the paper has print on it; and what rounding to levels adds.</summary>
    private const float NoiseQuantile = 0.4f, RoundingNoise = 0.001f;

    /// <summary>A wide area is black below this share of its ground. Soft writing is, from this share of the main ink's contrast.</summary>
    private const float UsualSolid = 0.6f, SolidDepth = 0.45f;

    /// <summary>Writing with more than the first contrast is soft if its threshold of slope is under the second share of that.</summary>
    private const float PalestMainInk = 0.15f, LeastCrispness = 0.09f;

    /// <summary>For a picture that has no paper to measure.</summary>
    public static StrokeEdges Usual { get; } = new(0.01f, MostStrong);

    /// <summary>The share of its ground below which a pixel is ink even without an edge near it.</summary>
    public float Solid { get; private init; } = UsualSolid;

    /// <summary>The writing is so large or blurred that its edges say little, and its darkness must decide.</summary>
    public bool IsSoft { get; private init; }

    public static StrokeEdges Measure(PageAnalysis analysis)
    {
        float[] onPaper = Sample(analysis, analysis.Paper.Indices), onPrint = Sample(analysis, analysis.Print.Indices());
        float noise = onPaper.Order().ElementAt((int)(NoiseQuantile * onPaper.Length)) + RoundingNoise;
        float strong = OtsuThreshold([.. onPaper, .. onPrint]);
        var edges = new StrokeEdges(noise, Math.Clamp(strong, LeastStrong, MostStrong));
        float contrast = Map.Quantile(analysis.Print.Indices(), i => analysis.Paper.Contrast[i], 0.9);
        bool isSoft = contrast > PalestMainInk && strong < LeastCrispness * contrast;
        return isSoft ? edges with { IsSoft = true, Solid = Math.Max(UsualSolid, 1 - SolidDepth * contrast) } : edges;
    }

    [MethodImpl(HotLoop)]
    private static float[] Sample(PageAnalysis analysis, List<int> cells)
    {
        RasterImage image = analysis.Image;

        // The binomial blur and Sobel's operator in one.
        ReadOnlySpan<float> smooth = [1, 4, 6, 4, 1], slope = [-1, -2, 0, 2, 1];
        (int side, int green) = (analysis.Page.CellSide, image.Layout.Colours / 2);
        Map paper = analysis.Paper.Level[green];
        float[] slopes = new float[cells.Count == 0 ? 0 : Samples];
        for (int index = 0; index < slopes.Length; index++)
        {
            int cell = cells[(int)((long)index * cells.Count / Samples)];
            (int left, int top) = (cell % paper.Width * side + index % side - 2, cell / paper.Width * side + index / side % side - 2);
            (float across, float down) = (0, 0);
            for (int y = 0; y < 5; y++)
            {
                for (int x = 0; x < 5; x++)
                {
                    int pixel = Math.Clamp(top + y, 0, image.Height - 1) * image.Width + Math.Clamp(left + x, 0, image.Width - 1);
                    int value = image.SampleAt(pixel * image.Channels + green);
                    (across, down) = (across + value * slope[x] * smooth[y], down + value * slope[y] * smooth[x]);
                }
            }

            slopes[index] = float.Hypot(across, down) / 128 * 255 / image.Layout.MaxSample / paper[cell];
        }

        return slopes;
    }

    [MethodImpl(HotLoop)]
    private static float OtsuThreshold(float[] values)
    {
        Array.Sort(values);
        (double all, double below, double best, float split) = (values.Sum(), 0, 0, 0);
        for (int count = 1; count < values.Length; count++)
        {
            below += values[count - 1];
            double gap = (all - below) / (values.Length - count) - below / count, between = gap * gap * count * (values.Length - count);
            (best, split) = between > best ? (between, values[count]) : (best, split);
        }

        return split;
    }
}
