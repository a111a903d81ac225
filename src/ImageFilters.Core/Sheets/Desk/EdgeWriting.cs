using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>Finds the writing on and just beyond a sheet's side, by which the side is let out or known to be no edge.</summary>
internal sealed class EdgeWriting(DeskMaps maps)
{
    /// <summary>In cells: ink nearer to a side than this may be its shadow, and so much is left beside writing.</summary>
    public const float EdgeWidth = 1.5f;

    /// <summary>Shares of the sheet's size: how far a curled edge may bulge beyond its side, and how wide a printed band may be.</summary>
    private const float MostBulge = 0.05f, WidestBand = 0.12f;

    /// <summary>Grounds that differ by less than this share may be one paper.</summary>
    private const float SamePaper = 0.06f;

    /// <summary>A stroke differs from its ground by this share.</summary>
    private const float LeastStroke = 0.15f;

    /// <summary>So many cells of ink are more than a speck.</summary>
    private const int FewestInkCells = 4;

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
        return overhang > 0
            ? overhang + EdgeWidth + (overhang <= bulge ? overhang + EdgeWidth : 0)
            : LettersAcross(quad.Sides[index], quad.LengthOf(index), bulge);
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
        foreach ((Vector2 point, float distance) in Beyond(quad, index, 2 * WidestBand))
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
    /// How many cells beyond a line the letters reach that it runs through. Where a side lies on the sheet's edge there are none,
    /// since the ground is not the same on both sides of it.
    /// </summary>
    private float LettersAcross(Line line, float length, float most)
    {
        const float Beside = 3, Faint = 0.08f;
        bool IsCut(Vector2 point) => HasStroke(point + line.Inward, line.Direction, Faint) && HasStroke(point, line.Direction, Faint)
            && maps.Difference(point + Beside * line.Inward, point - Beside * line.Inward) < 2 * SamePaper;
        Vector2[] cut = [.. Enumerable.Range(0, (int)length).Select(position => line.At(position)).Where(IsCut)];
        bool IsThroughLetters(int cells) =>
            cut.Count(point => HasStroke(point - cells * line.Inward, line.Direction, Faint)) > cut.Length / 4;
        return cut.Length < FewestInkCells ? 0 : Enumerable.Range(1, (int)most).TakeWhile(IsThroughLetters).Count() + 2 * EdgeWidth;
    }

    /// <summary>
    /// How wide a band beyond a side is that has a heading on it, in cells. A heading is a row of strokes with quiet rows before and
    /// after it, as a pattern or a photograph on the desk has not. The band is taken to have the same margin on both sides of it.
    /// </summary>
    private float PrintedBandBeyond(Quad quad, int index)
    {
        const float ShortestHeading = 0.08f, Quiet = 0.15f;
        Vector2 along = quad.Sides[index].Direction;
        IEnumerable<Vector2>[] rows = [.. Beyond(quad, index, WidestBand).GroupBy(at => at.Distance, at => at.Point)];
        float[] strokes = [.. rows.Select(row => row.Average(point => HasStroke(point, along) ? 1f : 0))];
        bool IsOneGround(IEnumerable<Vector2> row, IEnumerable<Vector2> other) =>
            row.Zip(other, maps.Difference).Average(difference => difference < 2 * SamePaper ? 1f : 0) > 0.7;
        for (int first = 1; first + 1 < strokes.Length; first++)
        {
            // Letters are taller than a cell, as a seam's stitches are not.
            if (Math.Min(strokes[first], strokes[first + 1]) >= ShortestHeading)
            {
                float most = strokes[first..].TakeWhile(share => share >= ShortestHeading).Max();
                int before = Array.FindLastIndex(strokes, first, share => share <= Quiet * most);
                int after = Array.FindIndex(strokes, first, share => share <= Quiet * most);
                if (before >= 0 && after >= 0 && IsOneGround(rows[before], rows[after]))
                {
                    return EdgeWidth + after + before;
                }
            }
        }

        return 0;
    }

    /// <summary>
    /// Whether the picture goes up and down along a direction, as it does through letters and not along an edge or a rule.
    /// </summary>
    [MethodImpl(HotLoop)]
    private bool HasStroke(Vector2 point, Vector2 along, float leastContrast = LeastStroke)
    {
        const float Noise = 10;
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
