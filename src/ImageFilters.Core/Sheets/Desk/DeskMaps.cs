using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>What the search for a photographed sheet knows of each cell: its edges, its ink, and the smooth region that it is in.</summary>
internal sealed class DeskMaps
{
    /// <summary>In cells: strokes up to twice as wide are closed over.</summary>
    private const int StrokeRadius = 2;

    /// <summary>Shares of the level: the least clear step and faint one, and the least depth of a thin shadow and a binding.</summary>
    private const float LeastStep = 0.025f, LeastFaintStep = 0.007f, LeastShadow = 0.014f, LeastBinding = 0.015f;

    /// <summary>A stroke is so much darker than its ground.</summary>
    private const float LeastInk = 0.2f;

    /// <summary>A smooth region may be paper if it is this share of the picture, and this share of it has ink.</summary>
    private const float LeastPaperArea = 0.01f, LeastPaperInk = 0.004f;

    public DeskMaps(ReducedPage page, bool needsInk)
    {
        Page = page;
        Colours = [.. page.Brightest.Select(colour => colour.Closed(StrokeRadius).Opened(1))];
        Ground = ReducedPage.GreyOf(Colours);
        Steps = EdgeMap.OfSteps(Colours, LeastStep);

        // Eroded, so that the cells on a step do not count as strokes.
        Map lowest = Ground.Eroded(1), mean = ReducedPage.GreyOf(page.Mean);
        Ink = Ground.Where(i => page.Darkest[i] < (1 - LeastInk) * lowest[i] - 8);
        Map bold = Ground.Where(i => page.Darkest[i] < (1 - 2 * LeastInk) * lowest[i]);
        Map soft = mean.Blurred(1);
        Faint = EdgeMap.OfValleys(mean, reach: 2, LeastShadow, excluded: bold.Dilated(1));
        Faint.Add(EdgeMap.OfSteps([soft], LeastFaintStep), excluded: Ink.Or(Steps.Mask).Dilated(2));
        Bindings = EdgeMap.OfValleys(soft.Blurred(2).Blurred(2), reach: 5, LeastBinding);

        InkDensity = Ink.Blurred(3);
        Regions = Steps.Mask.Dilated(1).Inverted().Components(eightConnected: false);
        Regions.RemoveAll(region => region.Area < LeastPaperArea * Ground.Count);
        Regions.RemoveAll(region => needsInk && region.Sum(Ink) < LeastPaperInk * region.Area);
        Paper = new Map(Ground.Width, Ground.Height);
        Regions.ForEach(region => Paper.Set(region.Indices, 1));
        SolidPaper = Paper.Closed(StrokeRadius + 1);
        PaperEnds = EdgeMap.OfSteps([SolidPaper.With(i => 255 * SolidPaper[i]).Blurred(2)], least: 0.15f);
    }

    public ReducedPage Page { get; }

    /// <summary>Each colour with the strokes closed over.</summary>
    public Map[] Colours { get; }

    /// <summary>The grey of <see cref="Colours"/>.</summary>
    public Map Ground { get; }

    public Map Ink { get; }

    /// <summary>The share of the cells around each that have ink.</summary>
    public Map InkDensity { get; }

    /// <summary>Where the ground changes.</summary>
    public EdgeMap Steps { get; }

    /// <summary>Thin shadows and slight steps: all that shows of a white sheet's edge on a white desk.</summary>
    public EdgeMap Faint { get; }

    /// <summary>Broad dark lines, such as a book's gutter or a spiral.</summary>
    public EdgeMap Bindings { get; }

    /// <summary>The smoothed outline of <see cref="Paper"/>, which is straight also where a spiral's coils make the edge ragged.</summary>
    public EdgeMap PaperEnds { get; }

    /// <summary>The large smooth regions that have ink on them.</summary>
    public List<Component> Regions { get; }

    /// <summary>The mask of <see cref="Regions"/>.</summary>
    public Map Paper { get; }

    /// <summary><see cref="Paper"/> without the holes that bold print makes.</summary>
    public Map SolidPaper { get; }

    /// <summary>The lines that may be sides of a sheet. Those beside paper come first, since a desk's grain or pattern has many.</summary>
    public List<Line> FindLines()
    {
        const float AwayFromPaper = 0.3f;
        Map nearPaper = Paper.Dilated(3);
        float WeightOf(int cell) => nearPaper.Has(cell) ? 1 : AwayFromPaper;
        List<Line> lines = HoughLines.Find(Steps, WeightOf, most: 48);
        Add(Faint, most: 24, leastDistance: 2);
        Add(Bindings, most: 12, leastDistance: 2);
        Add(PaperEnds, most: 8, leastDistance: 4);
        return lines;

        void Add(EdgeMap edges, int most, float leastDistance)
        {
            const float SineOfADegree = 0.0175f;
            bool IsNew(Line line) =>
                !lines.Exists(old => Math.Abs(old.TurnTo(line)) < SineOfADegree && Math.Abs(old.DepthOf(line.Origin)) < leastDistance);
            lines.AddRange(HoughLines.Find(edges, WeightOf, most).FindAll(IsNew));
        }
    }

    public Writing WritingIn(Quad quad, double degrees, ParallelOptions? parallel)
    {
        Map inside = Ink.MaskOf(quad, inset: 2);
        return Writing.Measure(Page, [.. inside.And(Ink).Indices()], inside.Has, degrees, parallel);
    }

    /// <summary>Whether both neighbours of a side go on beyond it, at least half as clearly as they came.</summary>
    public bool GoesOn(SheetCandidate candidate, int side)
    {
        const int Length = 16, Beside = 3;
        const float LeastSupport = 0.7f;
        Quad quad = candidate.Quad;
        bool StaysClear(Vector2 corner, Vector2 onward, Vector2 inward)
        {
            float Contrast(int cells) => Difference(corner + cells * onward + Beside * inward, corner + cells * onward - Beside * inward);
            return Enumerable.Range(Beside, Length).Sum(Contrast) > Enumerable.Range(-Beside - Length, Length).Sum(Contrast) / 2;
        }

        (Line before, Line after) = (quad.Sides[(side + 3) % 4], quad.Sides[(side + 1) % 4]);
        return candidate.SupportBeyond(side, Beside, Length + Beside, Length + Beside).Min() >= LeastSupport
            && StaysClear(quad.Corners[side], before.Direction, before.Inward)
            && StaysClear(quad.Corners[(side + 1) % 4], -after.Direction, after.Inward);
    }

    /// <summary>The greatest difference of two points' grounds in any colour, as a share of the lighter.</summary>
    [MethodImpl(HotLoop)]
    public float Difference(Vector2 first, Vector2 second)
    {
        (int one, int other, float most) = (Ground.IndexAt(first), Ground.IndexAt(second), 0);
        foreach (Map colour in Colours)
        {
            most = Math.Max(most, Math.Abs(colour[one] - colour[other]) / (1 + Math.Max(colour[one], colour[other])));
        }

        return most;
    }
}
