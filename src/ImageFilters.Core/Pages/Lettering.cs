using System.Numerics;

namespace ImageFilters;

/// <summary>Whether a page's marks are print, and which way up it is, by the votes of patches of several sizes.</summary>
/// <param name="Share">The share of the patches that show print, at the size where it is largest.</param>
/// <param name="Patches">How many show print, of all sizes.</param>
/// <param name="QuarterTurns">Clockwise, to make the print upright. It is 0 in doubt.</param>
internal readonly record struct Lettering(double Share, double Patches, int QuarterTurns)
{
    private const int Sizes = 4, PatchesASize = 56;

    /// <summary>Added to each probability, so that no single patch outweighs a few others, and one without print has no say.</summary>
    private const double Doubt = 0.02;

    /// <summary>A turn must beat each other one by so many standard errors, and with so much more evidence for than against it.</summary>
    private const double LeastSignificance = 3, LeastAgreement = 0.6;

    public static Lettering Read(ReducedPage page, Map print, double skew, ParallelOptions? parallel)
    {
        // The network knows letters from 8 pixels, and those of a small picture may be smaller still.
        float step = page.Grey.Count < 600_000 ? 0.7f : 1;
        Vector2 along = step * new Vector2((float)double.CosPi(skew / 180), (float)double.SinPi(skew / 180));
        List<double[]> votes = [];
        (Map grey, List<int> cells, double share) = (page.Grey, print.Places(), 0);
        for (int size = 0; size < Sizes; size++, grey = grey.Halved())
        {
            float cellSide = (float)page.GreyPerCell / (1 << size);
            Vector2[] centres = ChooseCentres(cells, print.Width, cellSide, step * PrintNetwork.Side);
            double[][] own = new double[centres.Length][];
            TileDriver.ForEach(own.Length, parallel, (index, scratch) => own[index] = Vote(grey, centres[index], along, index % 4, scratch));
            share = Math.Max(share, own.Sum(vote => 1 - vote[PrintNetwork.NoPrint]) / (own.Length + 1));
            votes.AddRange(own);
        }

        int turns = Enumerable.Range(1, 3).FirstOrDefault(turn => Enumerable.Range(0, 4).All(other => other == turn || Beats(votes, turn, other)));
        return new Lettering(share, votes.Sum(vote => 1 - vote[PrintNetwork.NoPrint]), turns);
    }

    private static bool Beats(List<double[]> votes, int turn, int other)
    {
        double[] evidence = [.. votes.Select(vote => Math.Log((vote[turn] + Doubt) / (vote[other] + Doubt)))];
        double sum = evidence.Sum();
        return sum > LeastSignificance * Math.Sqrt(evidence.Sum(part => part * part) + 4) && sum > LeastAgreement * evidence.Sum(Math.Abs);
    }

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
        return [.. Enumerable.Range(0, count).Select(index => inked[index * inked.Length / count]).Select(sum => cellSide / sum.Z * sum.AsVector2())];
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
                patch[y * Side + x] = grey.Between(place.X, place.Y);
            }
        }

        // Reading along axes that are turned clockwise shows the page turned the other way.
        double[] seen = PrintNetwork.Classify(patch, scratch);
        return [.. Enumerable.Range(0, 4).Select(turn => seen[(turn + turns) % 4]), seen[PrintNetwork.NoPrint]];
    }
}
