namespace ImageFilters;

/// <summary>Completes the figures of a page from the cells that are known to be no paper.</summary>
internal static class Figures
{
    /// <summary>In cells.</summary>
    private const int SmallestSide = 10;

    /// <summary>A solid figure fills this share of its convex hull, and this share of it is at least five cells thick.</summary>
    private const double LeastFill = 0.35, LeastSolid = 0.2;

    /// <summary>The share of a hull's outline that an outlined figure follows: more than the half that a shadow's edge does.</summary>
    private const double LeastClosure = 0.65;

    /// <summary>An outline is sought across gaps of twice so many cells. The wider ones can also join it to something else.</summary>
    private static readonly int[] Gaps = [1, 2];

    /// <summary>
    /// The convex hulls of what is mostly solid, and of the outlines that go most of the way round. A shadow's is thin and open.
    /// </summary>
    public static IEnumerable<Component> Find(Map known)
    {
        Map solid = known.Eroded(2), near = known.Dilated(1);
        foreach (Component part in known.Components().Where(part => part.Breadth >= SmallestSide))
        {
            var hull = new Component(part.ConvexHull(), known);
            if (part.Area > LeastFill * hull.Area && part.Sum(solid) > LeastSolid * part.Area)
            {
                yield return hull;
            }
        }

        IEnumerable<Component> JoinedAcross(int gap) =>
            known.Dilated(gap).Components().Where(joined => joined.Breadth >= SmallestSide + 2 * gap);
        foreach (Component joined in Gaps.SelectMany(JoinedAcross))
        {
            var hull = new Component(new Component(Array.FindAll(joined.Indices, known.Has), known).ConvexHull(), known);
            int[] outline = hull.Outline();
            if (outline.Count(near.Has) > LeastClosure * outline.Length)
            {
                yield return hull;
            }
        }
    }
}
