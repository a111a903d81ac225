using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>
/// Looks for a better side, given the two next to it. Whatever is printed up to it, a sheet's edge is sharp and straight, and the edges
/// next to it end there. That is not so of a black rim's inner edge, a cover, or a joint in the desk. Scores are in cells of sharp edge.
/// </summary>
internal sealed class SideSearch
{
    private const int Stations = 40;

    /// <summary>In cells: how far each end may lie from where it is expected; and lines within the second are the same edge.</summary>
    private const float Reach = 12, SameEdge = 2;

    /// <summary>In cells: the stretch of a neighbour that is judged at once.</summary>
    private const float Stretch = 2;

    /// <summary>Shares of the sheet's size: how far a neighbour's edge is followed into the sheet and beyond it.</summary>
    private const float FarthestIn = 0.45f, FarthestOut = 0.3f;

    /// <summary>The sharpness that a neighbour needs to count as an edge, within the sheet and beyond it. In doubt, a side stays.</summary>
    private const float LeastWithin = 0.4f, LeastBeyond = 0.65f;

    /// <summary>Shares of a side that are sharp: the least of an edge, and that from which it is as good as any other.</summary>
    private const float LeastShare = 0.6f, FullShare = 0.85f;

    /// <summary>What a new side must gain, which is about two cells of one neighbour.</summary>
    private const float LeastGain = 0.7f;

    private readonly ReducedPage page;
    private readonly Neighbour before, after;
    private readonly float length;

    public SideSearch(ReducedPage page, Quad quad, int index)
    {
        (this.page, length) = (page, quad.LengthOf(index));
        (int previous, int next) = ((index + 3) % 4, (index + 1) % 4);
        before = Follow(new Line(quad.Corners[index], quad.Sides[previous].Direction), quad.LengthOf(previous));
        after = Follow(new Line(quad.Corners[next], -quad.Sides[next].Direction), quad.LengthOf(next));
    }

    /// <summary>The lines that would be better sides, best first.</summary>
    public IEnumerable<Line> FindBetter()
    {
        // A curled sheet's edge is less straight than its cover's. So a side that is an edge at all yields only to its neighbours.
        float own = BestNear(0, 0, SameEdge, leastShare: 0, FullShare).Score;
        float fullShare = own >= LeastShare * length ? Math.Min(FullShare, own / length) : FullShare;

        // One neighbour may be hidden, or be in line with something on the desk.
        (float From, float To)[] far = [(before.End, after.End), (before.End, before.End), (after.End, after.End)];
        return far.Where(ends => Math.Max(Math.Abs(ends.From), Math.Abs(ends.To)) > Reach).Prepend((From: 0, To: 0))
            .Select(ends => BestNear(ends.From, ends.To, Reach, LeastShare, fullShare))
            .Where(best => best.Score > own + LeastGain).OrderByDescending(best => best.Score).Select(best => best.Line);
    }

    private Neighbour Follow(Line line, float size)
    {
        int corner = (int)(FarthestIn * size / Stretch);
        float[] gains = new float[corner + (int)(FarthestOut * size / Stretch) + 1];
        for (int i = 1; i < gains.Length; i++)
        {
            var across = new Line(line.At((i - corner - 0.5f) * Stretch), line.Inward);
            float sharpness = page.Darkest.DepthOf(across.Origin) > 0 ? SharpEdges.Across(page, across, 1)[0] : LeastWithin;
            gains[i] = gains[i - 1] + Stretch * (sharpness - (i > corner ? LeastBeyond : LeastWithin));
        }

        return new Neighbour(line, [.. gains.Select(gain => gain - gains[corner])], corner);
    }

    /// <summary>Tries every line that starts and ends within reach of two positions on the neighbours.</summary>
    [MethodImpl(HotLoop)]
    private (Line Line, float Score) BestNear(float onBefore, float onAfter, float reach, float leastShare, float fullShare)
    {
        const float CornerShare = 0.04f, Tiebreak = 0.02f;
        (Vector2 start, Vector2 end) = (before.Line.At(onBefore), after.Line.At(onAfter));
        Vector2 inward = Line.Through(start, end).Inward, pixel = inward / page.GreyPerCell;
        Vector2 first = Vector2.Lerp(start, end, CornerShare) - reach * inward;
        Vector2 last = Vector2.Lerp(end, start, CornerShare) - reach * inward;
        int count = (int)(2 * reach * page.GreyPerCell) + 1;
        float[][] profiles = [.. Enumerable.Range(0, Stations)
            .Select(i => SharpEdges.Across(page, new Line(Vector2.Lerp(first, last, i / (Stations - 1f)), inward), count))];
        (Line Line, float Score) best = (default, float.MinValue);
        for (int from = 0; from < count; from++)
        {
            for (int to = 0; to < count; to++)
            {
                float share = 0, slope = (to - from) / (Stations - 1f);
                for (int i = 0; i < Stations; i++)
                {
                    share += profiles[i][(int)(from + slope * i + 0.5f)] / Stations;
                }

                if (share >= leastShare)
                {
                    Line line = Line.Through(first + from * pixel, last + to * pixel);
                    float score = length * (Math.Min(share, fullShare) + Tiebreak * share) + before.GainUpTo(line) + after.GainUpTo(line);
                    best = score > best.Score ? (line, score) : best;
                }
            }
        }

        return best;
    }

    /// <summary>A side next to the one that is looked for.</summary>
    /// <param name="Line">From their corner, away from the sheet.</param>
    /// <param name="Gains">For each stretch, what is gained if the sheet ends there.</param>
    /// <param name="Corner">The index of the corner's stretch.</param>
    private sealed record Neighbour(Line Line, float[] Gains, int Corner)
    {
        /// <summary>The position on the line where its sharp edge ends.</summary>
        public float End => (Array.IndexOf(Gains, Gains.Max()) - Corner) * Stretch;

        public float GainUpTo(Line side)
        {
            float at = Math.Clamp(Line.PositionOf(Line.Crossing(side)) / Stretch + Corner, 0, Gains.Length - 1);
            return float.Lerp(Gains[(int)at], Gains[(int)MathF.Ceiling(at)], at % 1);
        }
    }
}
