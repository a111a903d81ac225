namespace ImageFilters;

/// <summary>
/// The few dozen small squares by which a picture is assessed, however large it is. Noise shows best where a picture is calm, and blur
/// where it is busy, so many places are ranked by their detail, and most are taken from the two ends. tools/training/patch_sampling.py
/// does the same.
/// </summary>
internal sealed unsafe class PatchSample
{
    public const int Side = 40;

    /// <summary>A patch can be seen in so many ways: mirrored across, mirrored down, and with rows and columns exchanged.</summary>
    public const int Views = 8;

    private const int Wanted = 64, MostCandidates = 1200;

    private static readonly int[] ProbedRows = [7, 20, 33];

    private readonly RasterImage image;
    private readonly int white;

    /// <param name="image">Its hidden colours must have been filled.</param>
    /// <param name="white">The sample that stands for white.</param>
    public PatchSample(RasterImage image, int white)
    {
        (this.image, this.white) = (image, white);
        (int X, int Y)[] candidates = Candidates();
        long[] ranked = RankByDetail(candidates);
        Corners = new (int, int)[Math.Min(Wanted, ranked.Length)];
        for (int index = 0; index < Corners.Length; index++)
        {
            double share = (1 - Math.Cos(Math.PI * index / Math.Max(1, Corners.Length - 1))) / 2;
            Corners[index] = candidates[(int)ranked[index + (int)Math.Round((ranked.Length - Corners.Length) * share)]];
        }
    }

    /// <summary>From the calmest to the busiest. There are none in a picture of one colour.</summary>
    public (int X, int Y)[] Corners { get; }

    /// <summary>Writes a patch by row, column and colour, as levels less 128. A picture that is smaller is mirrored.</summary>
    [MethodImpl(HotLoop)]
    public void Read(int index, int view, float* levels)
    {
        (int left, int top) = Corners[index];
        (int channels, int colourStep, float scale) = (image.Channels, image.Layout.Colours / 3, 255f / white);
        int* columns = stackalloc int[Side], rows = stackalloc int[Side];
        for (int step = 0; step < Side; step++)
        {
            columns[(view & 1) == 0 ? step : Side - 1 - step] = Folded(left + step, image.Width) * channels;
            rows[(view & 2) == 0 ? step : Side - 1 - step] = Folded(top + step, image.Height) * image.Width * channels;
        }

        int* across = view < 4 ? columns : rows, down = view < 4 ? rows : columns;
        for (int y = 0; y < Side; y++)
        {
            for (int x = 0; x < Side; x++, levels += 3)
            {
                int at = down[y] + across[x];
                levels[0] = image.SampleAt(at) * scale - 128;
                levels[1] = image.SampleAt(at + colourStep) * scale - 128;
                levels[2] = image.SampleAt(at + 2 * colourStep) * scale - 128;
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static int Folded(int at, int length) => at < length ? at : Math.Min(at % (2 * length), 2 * length - 1 - at % (2 * length));

    /// <summary>Evenly spread, and on a JPEG's grid.</summary>
    private (int X, int Y)[] Candidates()
    {
        double spacing = Math.Max(Side, Math.Sqrt((double)image.Layout.Pixels / MostCandidates));
        (int across, int down) = (Count(image.Width), Count(image.Height));
        var corners = new (int, int)[across * down];
        for (int index = 0; index < corners.Length; index++)
        {
            corners[index] = (Start(index % across, across, image.Width), Start(index / across, down, image.Height));
        }

        return corners;

        int Count(int length) => Math.Clamp((int)Math.Round(length / spacing), 1, MostCandidates);

        static int Start(int index, int count, int length) =>
            (int)(Math.Max(0, length - Side) * (count == 1 ? 0.5 : index / (count - 1.0))) / Dct.Size * Dct.Size;
    }

    /// <summary>
    /// Each has its detail in the upper half and its number in the lower. Blank places are left out, and so are those of a cut-out's
    /// edge.
    /// </summary>
    private long[] RankByDetail((int X, int Y)[] candidates)
    {
        List<long> whole = new(candidates.Length), partlyHidden = [];
        for (int index = 0; index < candidates.Length; index++)
        {
            int detail = Probe(candidates[index], out bool isHidden);
            if (detail > 0)
            {
                (isHidden ? partlyHidden : whole).Add((long)detail << 32 | (uint)index);
            }
        }

        long[] ranked = [.. whole.Count > 0 ? whole : partlyHidden];
        Array.Sort(ranked);
        return ranked;
    }

    /// <summary>The sum of green's absolute Laplacian along a few rows, and 1 for each row in which any colour varies.</summary>
    [MethodImpl(HotLoop)]
    private int Probe((int X, int Y) corner, out bool isHidden)
    {
        (int width, int height, int channels, int green) = (image.Width, image.Height, image.Channels, image.Layout.Colours / 3);
        (int detail, bool hasAlpha) = (0, image.HasAlpha);
        isHidden = false;
        foreach (int probed in ProbedRows)
        {
            int y = Folded(corner.Y + probed, height), first = (y * width + corner.X) * channels;
            (int up, int down) = (y > 0 ? width * channels : 0, y < height - 1 ? width * channels : 0);
            int last = first + (Math.Min(Side, width - corner.X) - 1) * channels, variation = 0;
            for (int at = first + channels; at < last; at += channels)
            {
                int centre = at + green;
                int beside = image.SampleAt(centre - channels) + image.SampleAt(centre + channels);
                detail += Math.Abs(beside + image.SampleAt(centre - up) + image.SampleAt(centre + down) - 4 * image.SampleAt(centre));
                variation |= image.SampleAt(at) ^ image.SampleAt(first);
                variation |= image.SampleAt(centre + green) ^ image.SampleAt(first + 2 * green);
                isHidden |= hasAlpha && image.SampleAt(at + channels - 1) == 0;
            }

            detail += variation == 0 ? 0 : image.Layout.MaxSample / 255;
        }

        return detail;
    }
}
