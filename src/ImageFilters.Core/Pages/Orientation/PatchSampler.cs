using System.Numerics;

namespace ImageFilters;

/// <summary>Shows <see cref="PrintNetwork"/> patches of a page's print at several sizes, since the letters' size is unknown.</summary>
/// <param name="grey">The page.</param>
/// <param name="greyPerCell">Its pixels along a cell.</param>
internal sealed class PatchSampler(Map grey, int greyPerCell)
{
    /// <summary>Each is twice the one before. The network reads letters of 8 to 30 pixels, so four sizes reach a headline's.</summary>
    public const int AllSizes = 4;

    /// <summary>The sizes in which ordinary print can be read. In the larger ones, a row of dashes looks like a line of words.</summary>
    public const int ReadableSizes = 2;

    /// <summary>The letters of a picture with fewer pixels than this may be under 8 pixels, so its patches are enlarged.</summary>
    private const float SmallPicture = 600_000, SmallPictureStep = 0.7f;

    /// <summary>The share of a square's cells that a short word fills.</summary>
    private const double LeastInked = 0.12;

    /// <summary>The patches are shown without their long lines.</summary>
    public bool ErasesRules { get; init; }

    /// <summary>For each size, the votes of up to <paramref name="most"/> patches, which lie at the skew's angle.</summary>
    public PatchVote[][] Vote(Map print, double skew, int most, ParallelOptions? parallel, int sizes = AllSizes)
    {
        float step = grey.Count < SmallPicture ? SmallPictureStep : 1, patchSide = step * PrintNetwork.Side;
        Vector2 along = step * new Vector2((float)double.CosPi(skew / 180), (float)double.SinPi(skew / 180));
        var votes = new PatchVote[sizes][];
        (Map level, List<int> cells) = (grey, print.Indices());
        for (int size = 0; size < sizes; size++)
        {
            level = size == 0 ? grey : level.Halved();
            float cellSide = (float)greyPerCell / (1 << size);
            Vector2[] centres = ChooseCentres(cells, print.Width, cellSide, patchSide, most);
            PatchVote[] own = votes[size] = new PatchVote[centres.Length];
            TileDriver.ForEach(own.Length, parallel, (i, scratch) =>
            {
                (double[] probabilities, float isotropy) = Classify(level, centres[i], along, i % 4, scratch);
                own[i] = new PatchVote(centres[i] / cellSide, patchSide / cellSide, probabilities, isotropy);
            });
        }

        return votes;
    }

    /// <summary>The middle of the print in squares of a patch's side that have enough of it, spread evenly over those.</summary>
    [MethodImpl(HotLoop)]
    private static Vector2[] ChooseCentres(List<int> cells, int width, float cellSide, float patchSide, int most)
    {
        int squareCells = (int)Math.Ceiling(patchSide / cellSide), across = width / squareCells + 1;
        var sums = new Vector3[across * (cells.LastOrDefault() / width / squareCells + 1)];
        foreach (int cell in cells)
        {
            (int y, int x) = Math.DivRem(cell, width);
            sums[y / squareCells * across + x / squareCells] += new Vector3(x + 0.5f, y + 0.5f, 1);
        }

        Vector3[] inked = Array.FindAll(sums, sum => sum.Z > LeastInked * squareCells * squareCells);
        int count = Math.Min(inked.Length, most);
        IEnumerable<Vector3> chosen = Enumerable.Range(0, count).Select(index => inked[index * inked.Length / count]);
        return [.. chosen.Select(sum => cellSide / sum.Z * sum.AsVector2())];
    }

    /// <summary>The patches are shown in all four positions in turn, so that any leaning of the network's own cancels out.</summary>
    [MethodImpl(HotLoop)]
    private (double[], float) Classify(Map level, Vector2 centre, Vector2 along, int turns, Scratch scratch)
    {
        const int Side = PrintNetwork.Side;
        for (int turn = 0; turn < turns; turn++)
        {
            along = new Vector2(-along.Y, along.X);
        }

        Span<float> patch = stackalloc float[Side * Side];
        Vector2 down = new(-along.Y, along.X), corner = Vector2.Round(centre - Side / 2 * (along + down));
        for (int y = 0; y < Side; y++)
        {
            for (int x = 0; x < Side; x++)
            {
                Vector2 point = corner + x * along + y * down;
                patch[y * Side + x] = level.Interpolate(point.X, point.Y);
            }
        }

        if (ErasesRules)
        {
            RuleEraser.Erase(patch);
        }

        // Reading along axes that are turned clockwise shows the page turned the other way.
        double[] seen = PrintNetwork.Classify(patch, scratch);
        return ([.. Enumerable.Range(0, 4).Select(turn => seen[(turn + turns) % 4]), .. seen[PrintNetwork.NoPrint..]], IsotropyOf(patch));
    }

    [MethodImpl(HotLoop)]
    private static float IsotropyOf(ReadOnlySpan<float> patch)
    {
        const int Side = PrintNetwork.Side;
        (float across, float down) = (0, 0);
        for (int y = 1; y < Side; y++)
        {
            for (int i = y * Side + 1; i < (y + 1) * Side; i++)
            {
                (float right, float below) = (patch[i] - patch[i - 1], patch[i] - patch[i - Side]);
                (across, down) = (across + right * right, down + below * below);
            }
        }

        return Math.Min(across, down) / (Math.Max(across, down) + 1);
    }
}
