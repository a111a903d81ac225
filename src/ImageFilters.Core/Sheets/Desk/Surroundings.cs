using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>
/// Checks what cropping a photograph to an outline would take away: the desk may go, and the sheet's own writing may not.
/// </summary>
internal sealed class Surroundings(DeskMaps maps, ParallelOptions? parallel)
{
    private const float EdgeWidth = EdgeWriting.EdgeWidth;

    /// <summary>A facing page runs out of the frame if the picture ends within this share of its width.</summary>
    private const float FacingPageShare = 0.85f;

    private readonly EdgeWriting edgeWriting = new(maps);

    private Map Cells => maps.Paper;

    /// <summary>
    /// The outline, let out wherever it would cut writing; null if it is not the whole of a sheet, or writing would be lost.
    /// </summary>
    /// <param name="candidate">Fitted to the picture.</param>
    /// <param name="others">The other sheets that are cut out, whose writing is not lost.</param>
    public Quad? Clear(SheetCandidate candidate, List<Quad> others)
    {
        Quad quad = candidate.Quad;
        Map inside = Cells.MaskOf(quad);
        List<Component> own = maps.Regions.FindAll(region => region.Sum(inside) > Math.Min(region.Area / 2, quad.Area / 10));
        Map ownPaper = Cells.MaskOf([.. own.SelectMany(region => region.Indices)]);
        List<Line> spines = [];
        float[] margins = new float[4];
        for (int side = 0; side < 4; side++)
        {
            (float size, List<float> ink) = (quad.LengthOf((side + 1) % 4), edgeWriting.OwnInkBeyond(quad, side, ownPaper));
            bool edgesGoOn = maps.GoesOn(candidate, side);
            bool goesOn = edgesGoOn || EdgeWriting.IsMoreThanBulge(ink, size);
            if (SpineAt(quad, side, goesOn, edgesGoOn) is { } spine)
            {
                quad = quad.WithSide(side, spine);
                spines.AddRange(IsFacingPageCutOff(quad, side) ? [spine] : []);
            }
            else if (goesOn || edgeWriting.RunsThroughPrint(quad, side))
            {
                return null;
            }
            else
            {
                margins[side] = ShareBeyond(quad.StartingAt(side), edgeWriting.MarginFor(quad, side, ink));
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

    /// <summary>A distance beyond side 0, as a share of the sheet's true height. It is more at the end far from the camera.</summary>
    private static float ShareBeyond(Quad quad, float distance) =>
        -quad.FromUnitSquare.Inverse.Apply(quad.Sides[0].MovedIn(-distance).At(quad.LengthOf(0) / 2)).Y;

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
}
