namespace ImageFilters;

/// <summary>Completes the figures of a page from the cells that are known to be no paper.</summary>
internal static class Figures
{
    /// <summary>In cells.</summary>
    private const int SmallestSide = 10;

    /// <summary>An outline is sought across gaps of twice so many cells. The wider ones can also join it to something else.</summary>
    private static readonly int[] Gaps = [1, 2];

    /// <summary>The convex hulls of what is mostly solid, and of the outlines that go most of the way round. A shadow's is thin and open.</summary>
    public static IEnumerable<Component> Find(Map known)
    {
        Map solid = known.Eroded(2), near = known.Dilated(1);
        foreach (Component part in known.Components().Where(part => part.Breadth >= SmallestSide))
        {
            var hull = new Component(part.ConvexHull(), known);
            if (part.Area > 0.35 * hull.Area && part.Sum(solid) > 0.2 * part.Area)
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
            if (outline.Count(near.Has) > 0.65 * outline.Length)
            {
                yield return hull;
            }
        }
    }
}
