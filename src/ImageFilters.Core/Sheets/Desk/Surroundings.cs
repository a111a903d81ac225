using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>
/// Checks what cropping a photograph to an outline would take away: the desk may go, and the sheet's own writing may not.
/// </summary>
internal sealed class Surroundings(DeskMaps maps, ParallelOptions? parallel)
{
    /// <summary>In cells: ink nearer to a side than this may be its shadow, and so much is left beside writing.</summary>
    private const float EdgeWidth = 1.5f;

    /// <summary>Shares of the sheet's size: how far a curled edge may bulge beyond its side, and how wide a printed band may be.</summary>
    private const float MostBulge = 0.05f, WidestBand = 0.12f;

    /// <summary>A facing page runs out of the frame if the picture ends within this share of its width.</summary>
    private const float FacingPageShare = 0.85f;

    /// <summary>Grounds that differ by less than this share may be one paper.</summary>
    private const float SamePaper = 0.06f;

    /// <summary>So many cells of ink are more than a speck.</summary>
    private const int FewestInkCells = 4;

    private Map Cells => maps.Paper;

    /// <summary>
    /// The outline, let out wherever it would cut writing; null if it is not the whole of a sheet, or writing would be lost.
    /// </summary>
    /// <param name="candidate">As it was found.</param>
    /// <param name="quad">The same, fitted to the picture.</param>
    /// <param name="others">The other sheets that are cut out, whose writing is not lost.</param>
    public Quad? Clear(SheetCandidate candidate, Quad quad, List<Quad> others)
    {
        Map inside = Cells.MaskOf(quad);
        List<Component> own = maps.Regions.FindAll(region => region.Sum(inside) > Math.Min(region.Area / 2, quad.Area / 10));
        Map ownPaper = Cells.MaskOf([.. own.SelectMany(region => region.Indices)]);
        List<Line> spines = [];
        float[] margins = new float[4];
        for (int side = 0; side < 4; side++)
        {
            (float size, List<float> ink) = (quad.LengthOf((side + 1) % 4), OwnInkBeyond(quad, side, ownPaper));
            bool edgesGoOn = maps.GoesOn(candidate, side);
            bool goesOn = edgesGoOn || ink.Count(distance => distance > MostBulge * size) >= FewestInkCells;
            if (SpineAt(quad, side, goesOn, edgesGoOn) is { } spine)
            {
                quad = quad.WithSide(side, spine);
                spines.AddRange(IsFacingPageCutOff(quad, side) ? [spine] : []);
            }
            else if (goesOn || RunsThroughPrint(quad, side))
            {
                return null;
            }
            else
            {
                float overhang = ink.Where(distance => distance <= MostBulge * size).Append(PrintedBandBeyond(quad, side)).Max();
                margins[side] = overhang > 0 ? (overhang + EdgeWidth) / size : 0;
            }
        }

        quad = quad.Part(-margins[3], -margins[0], 1 + margins[1], 1 + margins[2]);
        bool IsLost(Vector2 point) => others.Append(quad).All(kept => kept.DepthOf(point) < -EdgeWidth)
            && spines.TrueForAll(spine => spine.DepthOf(point) > 2 * EdgeWidth);
        return LosesWriting(quad, own, cell => IsLost(Cells.CentreOf(cell))) ? null : quad;
    }

    /// <summary>Whether the sheet lies on a plain, evenly lit ground, as in a scanner.</summary>
    public bool IsPlain(Quad quad)
    {
        const float Margin = 4, MostEdges = 0.03f, MostUnevenness = 20;
        List<int> outside = Cells.MaskOf(quad, -Margin).Inverted().Indices();
        float unevenness = Map.Quantile(outside, cell => maps.Ground[cell], 0.9) - Map.Quantile(outside, cell => maps.Ground[cell], 0.1);
        return unevenness < MostUnevenness && outside.Sum(cell => maps.Steps.Mask[cell]) <= MostEdges * outside.Count;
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

    /// <summary>The middle of the binding at a side; null if it has none.</summary>
    /// <param name="quad">The sheet.</param>
    /// <param name="side">Its index.</param>
    /// <param name="goesOn">There is more paper beyond the side.</param>
    /// <param name="edgesGoOn">That paper lies in one plane with the sheet.</param>
    private Line? SpineAt(Quad quad, int side, bool goesOn, bool edgesGoOn)
    {
        (Vector2 from, Vector2 to) = (quad.Corners[side], quad.Corners[(side + 1) % 4]);
        Binding? binding = Binding.Along(maps.Page, from, to, quad.LengthOf((side + 1) % 4));
        if (binding is { Kind: BindingKind.Spiral })
        {
            // Rows of print repeat as coils do, so a spiral with nothing beyond it only ever lets the side out.
            return goesOn || binding.Middle.DepthOf((from + to) / 2) > 0 ? binding.Middle : quad.Sides[side];
        }

        // A sheet's own shadow looks like a gutter, and so does a letter's fold, which runs along the lines.
        bool isGutter = binding is not null && goesOn && !(binding.Kind == BindingKind.Crease && edgesGoOn);
        return isGutter && maps.WritingIn(quad, quad.StartingAt((side + 1) % 4).Degrees, parallel).IsLevel ? binding?.Middle : null;
    }

    /// <summary>Whether much of a side has ink on one ground both within and beyond it, as a line through bold print has.</summary>
    private bool RunsThroughPrint(Quad quad, int index)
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

    /// <summary>Only the writing on another paper that runs out of the frame may go.</summary>
    private bool LosesWriting(Quad quad, List<Component> own, Func<int, bool> isLost)
    {
        const int FewestWordsOfAnother = 4;
        List<Vector2> lost = [];
        foreach (Component region in maps.Regions)
        {
            int[] ink = Array.FindAll(region.Indices, cell => maps.Ink.Has(cell) && isLost(cell));
            Writing writing = Writing.Measure(maps.Page, ink, isLost, quad.Degrees, parallel);
            if (writing.IsLikely && (own.Contains(region) || writing.Words >= FewestWordsOfAnother))
            {
                if (own.Contains(region) || !IsCutOff(region) || Surrounds(region, quad) || quad.HasSquareEnd)
                {
                    return true;
                }

                lost.AddRange(ink.Select(Cells.CentreOf));
            }
        }

        // With writing on both sides, the outline may be a box on a page.
        bool IsBeside(int side) => lost.Count(point => quad.Sides[side].DepthOf(point) < 0) > lost.Count / 8;
        return (IsBeside(0) && IsBeside(2)) || (IsBeside(1) && IsBeside(3));
    }

    private bool IsFacingPageCutOff(Quad quad, int side) =>
        Cells.DepthOf(quad.StartingAt(side).FromUnitSquare.Apply(new Vector2(0.5f, -FacingPageShare))) < 0;

    private bool IsCutOff(Component region) => region.Indices.Any(cell => Cells.DepthOf(Cells.CentreOf(cell)) < 2 * EdgeWidth);

    /// <summary>A region that reaches beyond all sides of an outline may be the page, and the outline a box on it.</summary>
    private bool Surrounds(Component region, Quad quad) =>
        quad.Sides.All(side => region.Indices.Any(cell => side.DepthOf(Cells.CentreOf(cell)) < 0));

    /// <summary>The distances of the ink beyond a side that is on the sheet's own paper, with no step in between.</summary>
    private List<float> OwnInkBeyond(Quad quad, int index, Map ownPaper)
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
    private bool HasStroke(Vector2 point, Vector2 along)
    {
        const float LeastContrast = 0.15f, Noise = 10;
        int reach = maps.Page.GreyPerCell;
        (float first, float last, float least, float most) = (0, 0, 255, 0);
        for (int step = -reach; step <= reach; step++)
        {
            last = maps.Page.Grey.At(reach * point + step * along);
            (first, least, most) = (step == -reach ? last : first, Math.Min(least, last), Math.Max(most, last));
        }

        float turn = Math.Max(most - Math.Max(first, last), Math.Min(first, last) - least);
        return Cells.DepthOf(point) > 0 && turn > LeastContrast * most + Noise;
    }
}
