using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>
/// Finds straight lines by Hough's transform. Each cell of an edge votes for the lines through it that have about its direction.
/// The line with the most votes is fitted to its longest stretch of cells, whose votes are then withdrawn, and so on.
/// </summary>
internal sealed class HoughLines
{
    /// <summary>One for each degree. A cell votes for those within <see cref="Spread"/> of its own.</summary>
    private const int Angles = 180, Spread = 6;

    /// <summary>In cells: how far from a line its cells may lie, and the longest gap in one stretch of them.</summary>
    private const float Tolerance = 1.5f, LongestGap = 25;

    /// <summary>Half the cells of the shortest side that is worth finding.</summary>
    private const float LeastVotes = 10;

    /// <summary>The cosine of 15 degrees.</summary>
    private const float LeastAlignment = 0.966f;

    private static readonly Vector2[] Normals =
        [.. Enumerable.Range(0, Angles).Select(angle => new Vector2(float.CosPi(angle / 180f), float.SinPi(angle / 180f)))];

    private readonly List<Voter> voters = [];
    private readonly Vector2 centre;
    private readonly int distances;
    private readonly float[] votes;

    private HoughLines(Map mask)
    {
        centre = new Vector2(mask.Width, mask.Height) / 2;
        distances = 2 * (int)(centre.Length() / Tolerance + 2);
        votes = new float[Angles * distances];
    }

    /// <summary>The lines with the most votes, best first.</summary>
    /// <param name="edges">Whose cells vote.</param>
    /// <param name="weightOf">A cell's vote, up to 1.</param>
    /// <param name="most">How many lines are wanted.</param>
    [MethodImpl(HotLoop)]
    public static List<Line> Find(EdgeMap edges, Func<int, float> weightOf, int most)
    {
        var hough = new HoughLines(edges.Mask);
        foreach (int cell in edges.Mask.Indices())
        {
            hough.voters.Add(new Voter(edges.Mask.CentreOf(cell), edges.NormalAt(cell), weightOf(cell)));
            hough.Vote(hough.voters[^1], sign: 1);
        }

        return hough.TakeLines(most);
    }

    private static List<Vector2> LongestStretch(Line line, List<Vector2> points)
    {
        points.Sort((first, second) => line.PositionOf(first).CompareTo(line.PositionOf(second)));
        (int bestStart, int bestCount) = (0, 0);
        for (int start = 0, end = 1; end <= points.Count; end++)
        {
            if (end == points.Count || Vector2.Distance(points[end], points[end - 1]) > LongestGap)
            {
                (bestStart, bestCount) = end - start > bestCount ? (start, end - start) : (bestStart, bestCount);
                start = end;
            }
        }

        return points.GetRange(bestStart, bestCount);
    }

    [MethodImpl(HotLoop)]
    private void Vote(Voter voter, float sign)
    {
        int own = (int)MathF.Round(float.Atan2Pi(voter.Normal.Y, voter.Normal.X) * Angles) + 2 * Angles;
        for (int near = own - Spread; near <= own + Spread; near++)
        {
            int angle = near % Angles;
            float distance = Vector2.Dot(voter.Point - centre, Normals[angle]) / Tolerance + distances / 2;
            votes[angle * distances + (int)distance] += sign * voter.Weight;
        }
    }

    [MethodImpl(HotLoop)]
    private List<Line> TakeLines(int most)
    {
        var queue = new PriorityQueue<int, float>();
        for (int bin = 0; bin < votes.Length; bin++)
        {
            if (votes[bin] >= LeastVotes)
            {
                queue.Enqueue(bin, -votes[bin]);
            }
        }

        // In a texture many bins have votes but no stretch of cells, so the tries are limited too.
        List<Line> lines = [];
        for (int tries = 3 * most; tries > 0 && lines.Count < most && queue.TryDequeue(out int bin, out float priority);)
        {
            if (votes[bin] == -priority)
            {
                tries--;
                lines.AddRange(TakeLine(bin) is { } line ? [line] : []);
            }
            else if (votes[bin] >= LeastVotes)
            {
                queue.Enqueue(bin, -votes[bin]);
            }
        }

        return lines;
    }

    private Line? TakeLine(int bin)
    {
        Vector2 normal = Normals[bin / distances];
        var line = new Line(centre + (bin % distances - distances / 2 + 0.5f) * Tolerance * normal, new Vector2(normal.Y, -normal.X));
        for (int round = 0; round < 2; round++)
        {
            List<Vector2> stretch = LongestStretch(line, PointsOn(line, withdraws: false));
            if (stretch.Count < LeastVotes)
            {
                PointsOn(line, withdraws: true);
                return null;
            }

            line = Line.Fit(stretch);
        }

        PointsOn(line, withdraws: true);
        return line;
    }

    [MethodImpl(HotLoop)]
    private List<Vector2> PointsOn(Line line, bool withdraws)
    {
        List<Vector2> points = [];
        Vector2 normal = line.Inward;
        for (int i = voters.Count - 1; i >= 0; i--)
        {
            Voter voter = voters[i];
            if (Math.Abs(Vector2.Dot(voter.Point - line.Origin, normal)) <= Tolerance
                && Math.Abs(Vector2.Dot(voter.Normal, normal)) > LeastAlignment)
            {
                points.Add(voter.Point);
                if (withdraws)
                {
                    Vote(voter, sign: -1);
                    voters[i] = voters[^1];
                    voters.RemoveAt(voters.Count - 1);
                }
            }
        }

        return points;
    }

    private readonly record struct Voter(Vector2 Point, Vector2 Normal, float Weight);
}
