using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>Finds the writing on and just beyond a sheet's side, by which the side is let out or known to be no edge.</summary>
internal sealed class EdgeWriting(DeskMaps maps)
{
    /// <summary>In cells: ink nearer to a side than this may be its shadow, and so much is left beside writing.</summary>
    public const float EdgeWidth = 1.5f;

    /// <summary>
    /// Shares of the sheet's size: how far a curled edge may bulge beyond its side, how wide a printed band may be, and how far the
    /// sheet's own ink is looked for.
    /// </summary>
    private const float MostBulge = 0.05f, WidestBand = 0.2f, FarthestInk = 0.24f;

    /// <summary>Grounds that differ by less than this share may be one paper.</summary>
    private const float SamePaper = 0.06f;

    /// <summary>Shares by which a stroke differs from its ground; and a heading's, as the seam of a cover does not.</summary>
    private const float LeastStroke = 0.15f, LeastHeadingStroke = 0.25f;

    /// <summary>In levels.</summary>
    private const float Noise = 10;

    /// <summary>So many cells of ink are more than a speck.</summary>
    public const int FewestInkCells = 4;

    private Map Cells => maps.Paper;

    /// <summary>Whether ink at these distances from a side is too far out for a curled edge of a sheet of this size.</summary>
    public static bool IsMoreThanBulge(List<float> ink, float size) => ink.Count(distance => distance > MostBulge * size) >= FewestInkCells;

    /// <summary>By how many cells a side must be let out to cut no writing.</summary>
    /// <param name="quad">The sheet.</param>
    /// <param name="index">Of the side.</param>
    /// <param name="ownInk">See <see cref="OwnInkBeyond"/>.</param>
    public float MarginFor(Quad quad, int index, List<float> ownInk)
    {
        float bulge = MostBulge * quad.LengthOf((index + 1) % 4);
        float overhang = ownInk.Where(distance => distance <= bulge).Append(PrintedBandBeyond(quad, index)).Max();

        // A side with writing beyond it is not the sheet's edge, and fainter writing may reach farther. So it gets twice the room.
        (Line side, float length) = (quad.Sides[index], quad.LengthOf(index));
        return overhang > 0
            ? overhang + EdgeWidth + (overhang <= bulge ? overhang + EdgeWidth : 0)
            : Math.Max(LettersAcross(side, length, bulge), GrazesLetters(side, length) ? 2 * EdgeWidth : 0);
    }

    /// <summary>Whether much of a side has ink on one ground both within and beyond it, as a line through bold print has.</summary>
    public bool RunsThroughPrint(Quad quad, int index)
    {
        const float Beside = 7, Inky = 0.3f, Much = 0.4f;
        Line side = quad.Sides[index];
        bool IsInPrint(int position)
        {
            (Vector2 within, Vector2 beyond) = (side.MovedIn(Beside).At(position), side.MovedIn(-Beside).At(position));
            return Math.Min(maps.InkDensity.At(within), maps.InkDensity.At(beyond)) > Inky
                && maps.Difference(within, beyond) < 2 * SamePaper;
        }

        return Enumerable.Range(0, (int)quad.LengthOf(index)).Count(IsInPrint) > Much * quad.LengthOf(index);
    }

    /// <summary>The distances of the ink beyond a side that is on the sheet's own paper, with no step in between.</summary>
    public List<float> OwnInkBeyond(Quad quad, int index, Map ownPaper)
    {
        Vector2 inward = quad.Sides[index].Inward;
        List<float> distances = [];
        (bool isOwn, int open) = (false, 0);
        foreach ((Vector2 point, float distance) in Beyond(quad, index, FarthestInk))
        {
            isOwn = (isOwn || distance == EdgeWidth) && maps.Difference(point, point + 4 * inward) < SamePaper;
            open += isOwn && distance == EdgeWidth ? 1 : 0;
            if (isOwn && maps.Ink.At(point) > 0 && ownPaper.At(point) > 0 && HasStroke(point, quad.Sides[index].Direction))
            {
                distances.Add(distance);
            }
        }

        return distances.Count >= FewestInkCells && open > quad.LengthOf(index) / 4 ? distances : [];
    }

    /// <summary>Points a cell apart beyond a side, with their distances from it, up to a share of the sheet's size.</summary>
    private static IEnumerable<(Vector2 Point, float Distance)> Beyond(Quad quad, int index, float share)
    {
        (Line side, float length, float size) = (quad.Sides[index], quad.LengthOf(index), quad.LengthOf((index + 1) % 4));
        for (float position = 2 * EdgeWidth; position < length - 2 * EdgeWidth; position++)
        {
            for (float distance = EdgeWidth; distance < share * size; distance++)
            {
                yield return (side.At(position) - distance * side.Inward, distance);
            }
        }
    }

    /// <summary>
    /// Whether a line that is no sharp edge lies on the tops of a row of letters, which look like one from afar. Unlike a spiral's
    /// coils, they end just beyond it.
    /// </summary>
    private bool GrazesLetters(Line line, float length)
    {
        const float ShortestRow = 0.05f, Sharp = 0.85f;
        Vector2[] points = [.. Enumerable.Range(0, (int)length).Select(position => line.At(position))];
        int StrokesAt(float depth) => points.Count(point => HasStroke(point + depth * line.Inward, line.Direction, LeastHeadingStroke));
        int letters = Math.Min(StrokesAt(0.5f), StrokesAt(EdgeWidth));
        return letters >= ShortestRow * length && StrokesAt(-EdgeWidth) < letters / 4f
            && points.Average(point => SharpEdges.Across(maps.Page, new Line(point, line.Inward), 1)[0]) < Sharp;
    }

    /// <summary>
    /// How many cells beyond a line the letters reach that it runs through. Where a side lies on the sheet's edge there are none,
    /// since the ground is not the same on both sides of it. A margin that curls into the shade has another ground too, but there the
    /// strokes beyond the line go on from those within, as a desk's pattern does not.
    /// </summary>
    private float LettersAcross(Line line, float length, float most)
    {
        // Most strokes must go on, and so many times as often as a stroke lies beyond any other place.
        const float Beside = 3, Faint = 0.08f, OverChance = 3;
        ILookup<bool, Vector2> byStroke = Enumerable.Range(0, (int)length).Select(position => line.At(position))
            .ToLookup(point => HasStroke(point + line.Inward, line.Direction, Faint) && HasStroke(point, line.Direction, Faint));
        float ShareBeyond(IEnumerable<Vector2> points) =>
            points.Select(point => HasStroke(point - 2 * line.Inward, line.Direction, Faint) ? 1f : 0).DefaultIfEmpty().Average();
        bool goOn = byStroke[true].Count() >= 2 * FewestInkCells
            && ShareBeyond(byStroke[true]) > Math.Max(0.5f, OverChance * ShareBeyond(byStroke[false]));
        bool IsOnOneGround(Vector2 point) => maps.Difference(point + Beside * line.Inward, point - Beside * line.Inward) < 2 * SamePaper;
        Vector2[] cut = [.. byStroke[true].Where(point => goOn || IsOnOneGround(point))];
        bool IsThroughLetters(int cells) =>
            cut.Count(point => HasStroke(point - cells * line.Inward, line.Direction, Faint)) > cut.Length / 4;
        return cut.Length < FewestInkCells ? 0 : Enumerable.Range(1, (int)most).TakeWhile(IsThroughLetters).Count() + 2 * EdgeWidth;
    }

    /// <summary>
    /// How wide a band beyond a side is that has a heading on it, in cells. A heading is rows of strokes with quiet rows of one ground
    /// all around them, as a pattern or a photograph on the desk has not. The band is taken to have the same margin on both sides of it.
    /// </summary>
    public float PrintedBandBeyond(Quad quad, int index)
    {
        // Shares of the side's length, which one short word fills; and of the busiest row's strokes.
        const float ShortestHeading = 0.03f, Quiet = 0.15f;
        Line side = quad.Sides[index];
        bool IsLetter(Vector2 point) => HasStroke(point, side.Direction, LeastHeadingStroke) || IsBlurredWord(point, side.Inward);
        IEnumerable<Vector2>[] rows = [.. Beyond(quad, index, WidestBand).GroupBy(at => at.Distance, at => at.Point)];
        float[] strokes = [.. rows.Select(row => row.Average(point => IsLetter(point) ? 1f : 0))];

        bool StartsLine(int row) =>
            row + 1 < strokes.Length && strokes[row] >= ShortestHeading && strokes[row] + strokes[row + 1] >= 2 * ShortestHeading;
        int first = Enumerable.Range(1, strokes.Length).FirstOrDefault(StartsLine);
        if (first == 0)
        {
            return 0;
        }

        float quiet = Quiet * strokes[first..].TakeWhile(share => share >= ShortestHeading).Max();
        int before = Array.FindLastIndex(strokes, first, share => share <= quiet), end = 0;
        if (before < 0 || strokes[..before].Skip(1).Any(share => share > quiet))
        {
            return 0;
        }

        // The band has one colour across the heading, and from each cell to one a few farther, except at the edge of a shadow.
        const float AlikeAcross = 0.7f, AlikeAlong = 0.9f;
        const int Step = 4;
        IEnumerable<Vector2> margin = rows[Math.Min(1, before)];
        bool IsOnBand(int row) => ShareAlike(margin, rows[row]) > AlikeAcross && ShareAlike(margin, margin.Skip(Step)) > AlikeAlong;
        for (int line = first; line > 0;)
        {
            int after = Array.FindIndex(strokes, line, share => share <= quiet);
            if (after <= line || !IsOnBand(after))
            {
                break;
            }

            (end, line) = (after, Enumerable.Range(after + 1, 2 * (after - line)).FirstOrDefault(StartsLine));
        }

        return end > 0 ? EdgeWidth + end + before : 0;
    }

    /// <summary>By the cells' own colours, since their ground is closed over the gap between white letters and the paper.</summary>
    private float ShareAlike(IEnumerable<Vector2> row, IEnumerable<Vector2> other)
    {
        bool IsAlike(float one, float another) => Math.Abs(one - another) < 2 * SamePaper * (Math.Max(one, another) + Noise);
        return row.Zip(other, (one, another) => maps.Page.Mean.All(colour => IsAlike(colour.At(one), colour.At(another))) ? 1f : 0)
            .Average();
    }

    /// <summary>Small white letters run together in a soft picture, into a streak that is lighter than the band above and below.</summary>
    private bool IsBlurredWord(Vector2 point, Vector2 across)
    {
        const float Beside = 2.5f, LeastRatio = 1.3f;
        float LevelAt(float cells) => maps.Page.Grey.At(maps.Page.GreyPerCell * (point + cells * across));
        return LevelAt(0) > LeastRatio * Math.Max(LevelAt(-Beside), LevelAt(Beside)) + Noise;
    }

    /// <summary>
    /// Whether the picture goes up and down along a direction, as it does through letters and not along an edge or a rule.
    /// </summary>
    [MethodImpl(HotLoop)]
    private bool HasStroke(Vector2 point, Vector2 along, float leastContrast = LeastStroke)
    {
        int reach = maps.Page.GreyPerCell;
        (float first, float last, float least, float most) = (0, 0, 255, 0);
        for (int step = -reach; step <= reach; step++)
        {
            last = maps.Page.Grey.At(reach * point + step * along);
            (first, least, most) = (step == -reach ? last : first, Math.Min(least, last), Math.Max(most, last));
        }

        float turn = Math.Max(most - Math.Max(first, last), Math.Min(first, last) - least);
        return Cells.DepthOf(point) > 0 && turn > leastContrast * most + Noise;
    }
}
