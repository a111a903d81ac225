using System.Numerics;

namespace ImageFilters;

/// <summary>What the tone model is told of a picture. tools/training/tone_features.py gives the same numbers in the same order.</summary>
internal sealed class ToneFeatures
{
    /// <summary>Added to every span, so that a flat channel divides nothing by zero.</summary>
    public const float LeastSpan = 0.02f;

    private const int Steps = 1020, Bands = 32, Stripes = 4;
    private const int LumaPlane = 3, LeastPlane = 4, GreatestPlane = 5, Median = 4;

    private static readonly double[] Shares = [0.001, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 0.999];

    /// <summary>
    /// The levels below which those shares lie, for red, green, blue, the luma, and each cell's least and greatest channel.
    /// </summary>
    private readonly float[][] quantiles;

    private readonly List<float> values = [];

    public ToneFeatures(ToneSample sample)
    {
        Vector3[] cells = sample.Cells;
        quantiles = Quantiles(cells);
        Low = new Vector3(quantiles[0][0], quantiles[1][0], quantiles[2][0]);
        High = new Vector3(quantiles[0][^1], quantiles[1][^1], quantiles[2][^1]);
        ColourSpread = SpreadOfColours(cells) / SpanOf(LumaPlane);
        AddQuantiles();

        // With each channel stretched to its own ends, a faded picture looks like the one that it was.
        Vector3 span = High - Low + new Vector3(LeastSpan);
        Vector3[] levelled = Array.ConvertAll(cells, Levelled);
        AddWeightedColours(levelled);
        AddStripes(levelled);
        AddSteps(levelled);
        int repeats = Enumerable.Range(1, cells.Length - 1).Count(index => AreEqual(cells[index - 1], cells[index]));
        values.Add((float)repeats / (cells.Length - 1));
        values.Add(MathF.Log(ColourSpread + 0.005f));
        values.AddRange(SurfaceColours.Shading(sample.Blocks, Low, Levelled));
        values.AddRange(SurfaceColours.HuesOf(sample.Blocks));
        values.AddRange(SurfaceColours.HuesOf(Array.ConvertAll(sample.Blocks, Levelled)));

        Vector3 Levelled(Vector3 colour) => Vector3.ClampNative((colour - Low) / span, Vector3.Zero, Vector3.One);
    }

    /// <summary>Each channel's lowest level, but for a thousandth of the picture.</summary>
    public Vector3 Low { get; }

    public Vector3 High { get; }

    /// <summary>From the lowest luma to the highest.</summary>
    public float Contrast => quantiles[LumaPlane][^1] - quantiles[LumaPlane][0];

    /// <summary>How deep its colours mostly are, from 0 for grey to 1.</summary>
    public float Saturation => 1 - quantiles[LeastPlane][Median] / Math.Max(quantiles[GreatestPlane][Median], 1f / Steps);

    /// <summary>
    /// How much the colours of equally light cells differ, as a share of the contrast. In a grey or a toned print they do not.
    /// </summary>
    public float ColourSpread { get; }

    public float[] ToArray() => [.. values];

    [MethodImpl(HotLoop)]
    private static float[][] Quantiles(Vector3[] cells)
    {
        int[][] histograms = [.. Enumerable.Range(0, 6).Select(_ => new int[Steps + 1])];
        foreach (Vector3 cell in cells)
        {
            (float least, float greatest) = (Math.Min(cell.X, Math.Min(cell.Y, cell.Z)), Math.Max(cell.X, Math.Max(cell.Y, cell.Z)));
            ReadOnlySpan<float> planes = [cell.X, cell.Y, cell.Z, Vector3.Dot(cell, ToneSample.Luma), least, greatest];
            for (int plane = 0; plane < planes.Length; plane++)
            {
                histograms[plane][(int)(planes[plane] * Steps + 0.5f)]++;
            }
        }

        return Array.ConvertAll(histograms, counts => Array.ConvertAll(Shares, share => LevelAbove(counts, share * cells.Length)));
    }

    private static float LevelAbove(int[] counts, double count)
    {
        int step = 0;
        for (int sum = counts[0]; sum <= count; sum += counts[step])
        {
            step++;
        }

        return (float)step / Steps;
    }

    /// <summary>The same sum can differ in its last bit when its terms come in another order.</summary>
    private static bool AreEqual(Vector3 first, Vector3 second) => Vector3.DistanceSquared(first, second) < 1e-12;

    private static float LightOf(Vector3 cell) => Vector3.Sum(cell) / 3;

    private static Vector3 ChannelDifferences(Vector3 cell) => Vector3.Abs(cell - new Vector3(cell.Y, cell.Z, cell.X));

    private static Vector3 StepAfter(Vector3[] cells, int index) => cells[Math.Min(index + 1, cells.Length - 1)] - cells[index];

    private float SpanOf(int plane) => quantiles[plane][^1] - quantiles[plane][0] + LeastSpan;

    private void Add(Vector3 three) => values.AddRange(three.X, three.Y, three.Z);

    private void AddQuantiles()
    {
        IEnumerable<int> planes = Enumerable.Range(0, LumaPlane + 1);
        values.AddRange(quantiles.SelectMany(levels => levels).Select(MathF.Sqrt));
        values.AddRange(quantiles[LumaPlane].Select(level => MathF.Log(level + 0.01f)));
        values.AddRange(planes.SelectMany(plane => quantiles[plane][1..^1].Select(level => (level - quantiles[plane][0]) / SpanOf(plane))));
        values.AddRange(planes.Select(plane => MathF.Log(SpanOf(plane))));
    }

    /// <summary>
    /// The mean colour of the deepest shadows, the shadows, the lights, the highlights, the edges, the top and the bottom.
    /// </summary>
    [MethodImpl(HotLoop)]
    private void AddWeightedColours(Vector3[] cells)
    {
        var sums = new Vector4[7];
        for (int index = 0; index < cells.Length; index++)
        {
            (float light, float depth) = (LightOf(cells[index]), (float)index / cells.Length);
            (float darks, float lights) = ((1 - light) * (1 - light), light * light);
            float edge = Vector3.Sum(Vector3.Abs(StepAfter(cells, index)));
            (float deepest, float highest) = (Square(Square(darks)), Square(Square(lights)));
            ReadOnlySpan<float> weights = [deepest, darks, lights, highest, edge, Square(1 - depth), Square(depth)];
            for (int kind = 0; kind < sums.Length; kind++)
            {
                sums[kind] += weights[kind] * new Vector4(cells[index], 1);
            }
        }

        Array.ForEach(sums, sum => Add(sum.AsVector3() / (sum.W + 0.001f)));

        static float Square(float value) => value * value;
    }

    /// <summary>Fading lifts the blacks everywhere alike, and haze only in the distance.</summary>
    private void AddStripes(Vector3[] cells)
    {
        foreach (float[] stripe in Array.ConvertAll(cells, LightOf).Chunk(TileShape.Parts(cells.Length, Stripes)))
        {
            values.AddRange(stripe.Min(), stripe.Max());
        }
    }

    /// <summary>Most edges are steps of light and not of colour, so they compare the channels' contrasts.</summary>
    [MethodImpl(HotLoop)]
    private void AddSteps(Vector3[] cells)
    {
        Vector3 sizes = default, stepColours = default, colours = default;
        for (int index = 0; index < cells.Length; index++)
        {
            Vector3 step = StepAfter(cells, index);
            sizes += Vector3.Abs(step);
            stepColours += ChannelDifferences(step);
            colours += ChannelDifferences(cells[index]);
        }

        Add(Vector3.Log(sizes / cells.Length + new Vector3(0.001f)));
        Add(Vector3.Log(stepColours / cells.Length + new Vector3(0.001f)));
        Add(Vector3.Log(colours / cells.Length + new Vector3(0.01f)));
    }

    [MethodImpl(HotLoop)]
    private float SpreadOfColours(Vector3[] cells)
    {
        (float low, float span) = (quantiles[LumaPlane][0], SpanOf(LumaPlane));
        var sums = new Vector4[Bands];
        foreach (Vector3 cell in cells)
        {
            sums[BandOf(cell)] += new Vector4(TintOf(cell), 1);
        }

        float spread = 0;
        foreach (Vector3 cell in cells)
        {
            Vector4 band = sums[BandOf(cell)];
            spread += Vector3.Sum(Vector3.Abs(TintOf(cell) - band.AsVector3() / band.W));
        }

        return spread / (2 * cells.Length);

        int BandOf(Vector3 cell) => Math.Clamp((int)((Vector3.Dot(cell, ToneSample.Luma) - low) / span * Bands), 0, Bands - 1);

        static Vector3 TintOf(Vector3 cell) => cell - new Vector3(cell.Y);
    }
}
