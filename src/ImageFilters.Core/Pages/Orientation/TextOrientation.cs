using System.Numerics;

namespace ImageFilters;

/// <summary>Whether a page's marks are print, and which way up it is, by the votes of patches of several sizes.</summary>
/// <param name="Share">The share of the patches that show print, at the size where it is largest.</param>
/// <param name="Patches">How many show print, of all sizes.</param>
/// <param name="QuarterTurns">Clockwise, to make the print upright. It is 0 in doubt.</param>
/// <param name="IsMirrored">The print is that of the sheet's back.</param>
internal readonly record struct TextOrientation(double Share, double Patches, int QuarterTurns, bool IsMirrored)
{
    private const int Sizes = 4, PatchesASize = 56;

    /// <summary>Added to each probability, so that no single patch outweighs a few others, and one without print has no say.</summary>
    private const double Doubt = 0.02;

    /// <summary>A turn must beat each other one by so many standard errors, and with so much more evidence for than against it.</summary>
    private const double LeastSignificance = 3.5, LeastAgreement = 0.4;

    /// <summary>An upright page often has some sideways print, on a chart or in a table, so a quarter turn needs more.</summary>
    private const double LeastSidewaysAgreement = 0.6;

    public static TextOrientation Read(ReducedPage page, Map print, double skew, ParallelOptions? parallel)
    {
        // The network knows letters from 8 pixels, and those of a small picture may be smaller still.
        float step = page.Grey.Count < 600_000 ? 0.7f : 1;
        Vector2 along = step * new Vector2((float)double.CosPi(skew / 180), (float)double.SinPi(skew / 180));
        List<double[]> votes = [];
        (Map grey, List<int> cells, double share) = (page.Grey, print.Indices(), 0);
        for (int size = 0; size < Sizes; size++, grey = grey.Halved())
        {
            float cellSide = (float)page.GreyPerCell / (1 << size);
            Vector2[] centres = ChooseCentres(cells, print.Width, cellSide, step * PrintNetwork.Side);
            double[][] own = new double[centres.Length][];
            TileDriver.ForEach(own.Length, parallel, (i, scratch) => own[i] = Vote(grey, centres[i], along, i % 4, scratch));
            share = Math.Max(share, own.Sum(vote => 1 - vote[PrintNetwork.NoPrint]) / (own.Length + 1));
            votes.AddRange(own);
        }

        bool Wins(int turn) => Enumerable.Range(0, 4).All(other => other == turn || Beats(votes, turn, other));
        int turns = Enumerable.Range(1, 3).FirstOrDefault(Wins);
        double[] mirroring = [.. votes.Select(MirroringOf)];
        return new TextOrientation(share, votes.Sum(vote => 1 - vote[PrintNetwork.NoPrint]), turns, IsConvincing(mirroring, LeastAgreement));
    }

    private static double MirroringOf(double[] vote) =>
        (1 - vote[PrintNetwork.NoPrint]) * LogOdds(vote[PrintNetwork.Mirrored], 1 - vote[PrintNetwork.Mirrored]);

    private static double LogOdds(double probability, double other) => Math.Log((probability + Doubt) / (other + Doubt));

    private static bool Beats(List<double[]> votes, int turn, int other) => IsConvincing(
        [.. votes.Select(vote => LogOdds(vote[turn], vote[other]))], other == 0 && turn != 2 ? LeastSidewaysAgreement : LeastAgreement);

    /// <summary>The 4 stands for one patch against, so that a few weak votes decide nothing.</summary>
    private static bool IsConvincing(double[] evidence, double agreement) =>
        evidence.Sum() > Math.Max(LeastSignificance * Math.Sqrt(evidence.Sum(part => part * part) + 4), agreement * evidence.Sum(Math.Abs));

    /// <summary>The middle of the print in squares of a patch's side that have enough of it, spread evenly over those.</summary>
    [MethodImpl(HotLoop)]
    private static Vector2[] ChooseCentres(List<int> cells, int width, float cellSide, float patchSide)
    {
        int squareCells = (int)Math.Ceiling(patchSide / cellSide), across = width / squareCells + 1;
        var sums = new Vector3[across * (cells.LastOrDefault() / width / squareCells + 1)];
        foreach (int cell in cells)
        {
            (int y, int x) = Math.DivRem(cell, width);
            sums[y / squareCells * across + x / squareCells] += new Vector3(x + 0.5f, y + 0.5f, 1);
        }

        Vector3[] inked = Array.FindAll(sums, sum => sum.Z > 0.12 * squareCells * squareCells);
        int count = Math.Min(inked.Length, PatchesASize);
        IEnumerable<Vector3> chosen = Enumerable.Range(0, count).Select(index => inked[index * inked.Length / count]);
        return [.. chosen.Select(sum => cellSide / sum.Z * sum.AsVector2())];
    }

    /// <summary>The patches are shown in all four positions in turn, so that any leaning of the network's own cancels out.</summary>
    [MethodImpl(HotLoop)]
    private static double[] Vote(Map grey, Vector2 centre, Vector2 along, int turns, Scratch scratch)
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
                Vector2 place = corner + x * along + y * down;
                patch[y * Side + x] = grey.Interpolate(place.X, place.Y);
            }
        }

        // Reading along axes that are turned clockwise shows the page turned the other way.
        double[] seen = PrintNetwork.Classify(patch, scratch);
        return [.. Enumerable.Range(0, 4).Select(turn => seen[(turn + turns) % 4]), .. seen[PrintNetwork.NoPrint..]];
    }
}
