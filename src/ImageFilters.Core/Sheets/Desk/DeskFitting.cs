using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>Moves a candidate's sides out over what is printed up to the sheet's edge, and then onto the edges in the picture.</summary>
/// <param name="maps">Of the photograph.</param>
/// <param name="lines">All that may be sides.</param>
internal sealed class DeskFitting(DeskMaps maps, SideProfile[] lines)
{
    /// <summary>In cells: the narrowest band that shows among them, and the blur of a corner, which shows no edge.</summary>
    private const float NarrowestBand = 6, CornerBlur = 2;

    /// <summary>The share of a band's outline that must lie on an edge. One that is not of one colour may be the desk's pattern.</summary>
    private const float LeastPlainSupport = 0.7f, LeastPatternedSupport = 0.95f;

    /// <summary>A shadow across a corner cuts off a wedge. That has only one end to judge by, which must be long and clear.</summary>
    private const float NarrowestWedge = 14, LeastWedgeSupport = 0.85f;

    /// <summary>In cells: how far a line that was found among them may be from its edge, and one found among the pixels.</summary>
    private const float Reach = 2.5f, FineReach = 0.6f;

    /// <summary>An outline with less support may be a page's columns and figures, which a search would only make look better.</summary>
    private const float LeastToSearch = 0.8f;

    /// <summary>The cosine of 25 degrees, by which a band's two sides may converge.</summary>
    private const float LeastParallel = 0.9f;

    /// <summary>
    /// Where the two sides next to one go on beyond it, so does the sheet: that side is the edge of a coloured band, a fold or a shadow.
    /// It is replaced by the farthest line at which they end.
    /// </summary>
    public SheetCandidate LetOut(SheetCandidate candidate) => Enumerable.Range(0, 4).Aggregate(candidate, LetOut);

    /// <summary>Each side on its edge in the picture; a binding has none, and stays.</summary>
    public SheetCandidate Fit(SheetCandidate candidate)
    {
        Quad quad = Quad.Between([.. Enumerable.Range(0, 4).Select(index => OnEdge(candidate.Quad, index, Reach))]);
        for (int index = 0; index < 4 && candidate.Support >= LeastToSearch; index++)
        {
            Quad? better = new SideSearch(maps.Page, quad, index).FindBetter().Select(side => quad.WithSide(index, side))
                .FirstOrDefault(moved => moved.IsConvex && LosesNothing(quad, moved, index));
            quad = better?.WithSide(index, OnEdge(better, index, FineReach)) ?? quad;
        }

        return new SheetCandidate([.. quad.Sides.Select(side => new SideProfile(maps, side))], candidate.Score);
    }

    private Line OnEdge(Quad quad, int index, float reach)
    {
        const float LeastSupport = 0.5f;
        return EdgeFitting.Fit(maps.Page, quad, index, reach) is { Support: >= LeastSupport } fit ? fit.Side : quad.Sides[index];
    }

    /// <summary>
    /// A side may move in only to where the ground changes, which it does not at a rule, and not over ink on the paper or a heading.
    /// </summary>
    private bool LosesNothing(Quad old, Quad moved, int index)
    {
        const int Steps = 20;
        const float Beside = 2, SameColour = 0.08f;
        Line side = moved.Sides[index];
        bool IsOnPaper(Vector2 point) => maps.Difference(point, side.MovedIn(Beside).At(side.PositionOf(point))) <= SameColour;
        bool IsDropped(Vector2 point) => old.DepthOf(point) > 0 && side.DepthOf(point) < -Beside;
        Vector2 Beyond(int step) => side.MovedIn(-Beside).At((step + 0.5f) / Steps * moved.LengthOf(index));
        Vector2[] beyond = [.. Enumerable.Range(0, Steps).Select(Beyond).Where(point => old.DepthOf(point) > 0)];
        if (beyond.Length == 0)
        {
            // A move in that is too small to judge is not made.
            return old.DepthOf(side.At(moved.LengthOf(index) / 2)) < 0;
        }

        return beyond.Count(IsOnPaper) <= beyond.Length / 2
            && maps.Ink.Indices().Select(maps.Ink.CentreOf).Where(IsDropped).Count(IsOnPaper) < EdgeWriting.FewestInkCells
            && new EdgeWriting(maps).PrintedBandBeyond(moved, index) == 0;
    }

    private SheetCandidate LetOut(SheetCandidate candidate, int index)
    {
        Line own = candidate.Sides[index].Line;
        (Line before, Line after) = (candidate.Sides[(index + 3) % 4].Line, candidate.Sides[(index + 1) % 4].Line);
        (SheetCandidate widest, float most) = (candidate, 0);
        foreach (SideProfile side in lines.Where(side => Vector2.Dot(side.Line.Direction, own.Direction) > LeastParallel))
        {
            (Vector2 start, Vector2 end) = (before.Crossing(side.Line), side.Line.Crossing(after));
            (float first, float second) = (-own.DepthOf(start), -own.DepthOf(end));
            (float narrow, float wide) = (Math.Min(first, second), Math.Max(first, second));
            bool isBand = narrow >= Math.Max(NarrowestBand, wide / 2), isWedge = narrow > -NarrowestBand && wide >= NarrowestWedge;
            bool isInReach = Math.Min(maps.Paper.DepthOf(start), maps.Paper.DepthOf(end)) > -QuadSearch.FarthestCorner;
            if (!(isBand || isWedge) || !isInReach || first + second <= most)
            {
                continue;
            }

            float support = candidate.SupportBeyond(index, CornerBlur, first - CornerBlur, second - CornerBlur)
                .Where((_, which) => (which == 0 ? first : second) >= NarrowestBand)
                .Append(side.Support(side.Line.PositionOf(start), side.Line.PositionOf(end))).Min();
            bool IsPlainAt(float share) => IsOneColour(start + share * first * own.Inward, end + share * second * own.Inward);
            bool isPlain = IsPlainAt(0.25f) || IsPlainAt(0.75f);
            SheetCandidate wider = candidate.WithSide(index, side);
            bool isOfSheet = isBand
                ? support >= (isPlain ? LeastPlainSupport : LeastPatternedSupport)
                : support >= LeastWedgeSupport && isPlain && IsClear(wider.Quad, index);
            if (isOfSheet && !maps.GoesOn(wider, index))
            {
                (widest, most) = (wider, first + second);
            }
        }

        return widest;
    }

    private bool IsClear(Quad quad, int index)
    {
        Line edge = EdgeFitting.Fit(maps.Page, quad, index, Reach).Side;
        return EdgeFitting.IsClearEdge(maps.Page, edge, quad.Corners[index], quad.Corners[(index + 1) % 4]);
    }

    /// <summary>Whether the ground between two points changes in few steps, as by a shadow's edge or a heading.</summary>
    private bool IsOneColour(Vector2 from, Vector2 to)
    {
        const int Steps = 16, MostChanges = 4;
        const float SameColour = 0.1f;
        Vector2 At(int step) => Vector2.Lerp(from, to, (step + 1f) / (Steps + 2));
        return Enumerable.Range(0, Steps).Count(step => maps.Difference(At(step), At(step + 1)) > SameColour) <= MostChanges;
    }
}
