using System.Numerics;

namespace ImageFilters;

/// <summary>
/// Puts lines in reading order by recursive XY cuts. Where running text stands on both sides of a gutter, the left column comes before
/// the right one. All else, as a receipt or a table, is read row by row.
/// </summary>
internal static class ReadingOrder
{
    /// <summary>A line of running text has at least this many characters, and few cells of a table have.</summary>
    private const int LeastRunningText = 15;

    /// <summary>Fewer lines of running text side by side may be chance.</summary>
    private const int LeastColumnLines = 3;

    /// <summary>A blank strip across the page of this many line heights ends the columns, as below a header.</summary>
    private const float SectionGap = 1.5f;

    /// <summary>The middles of the lines of one row differ by less than this many line heights.</summary>
    private const float RowTolerance = 0.35f;

    /// <summary>Gutters are tried at steps of this many line heights, just left of where running text starts.</summary>
    private const float GutterStep = 0.125f;

    /// <summary>A line on the straightened page.</summary>
    private sealed record Placed(TextLine Line, float Left, float Right, float Middle)
    {
        public int Characters { get; } = Line.Words.Sum(word => word.Text.Length);

        public bool IsRunningText => Characters >= LeastRunningText;
    }

    /// <summary>The lines from First on stand on the two sides of X. Score counts the running text on the side that has less.</summary>
    private sealed record Gutter(float X, int First, int Count, int Score);

    public static List<TextLine[]> Rows(IReadOnlyList<TextLine> lines, bool isRightToLeft)
    {
        Vector2 direction = lines.Aggregate(Vector2.Zero, (sum, line) => sum + line.Box.X);
        Matrix3x2 straighten = Matrix3x2.CreateRotation(-MathF.Atan2(direction.Y, direction.X))
            * Matrix3x2.CreateScale(isRightToLeft ? -1 : 1, 1);
        return [.. Order([.. lines.Select(Place).OrderBy(line => line.Middle)])];

        Placed Place(TextLine line)
        {
            Vector2 start = Vector2.Transform(line.At(line.Words[0].Start, 0.5f), straighten);
            Vector2 end = Vector2.Transform(line.At(line.Words[^1].End, 0.5f), straighten);
            return new Placed(line, Math.Min(start.X, end.X), Math.Max(start.X, end.X), (start.Y + end.Y) / 2);
        }
    }

    /// <summary>The lines come from top to bottom.</summary>
    private static IEnumerable<TextLine[]> Order(Placed[] lines)
    {
        float height = lines.Select(line => line.Line.Height).Order().ElementAtOrDefault(lines.Length / 2);
        float step = GutterStep * height;
        Gutter? gutter = lines.Where(line => line.IsRunningText).Select(line => MathF.Floor(line.Left / step) * step).Distinct()
            .SelectMany(x => GuttersAt(x, lines, height)).MaxBy(gutter => gutter.Score);
        if (gutter is not { Score: >= LeastColumnLines })
        {
            return RowByRow(lines);
        }

        int end = gutter.First + gutter.Count;
        ILookup<bool, Placed> sides = lines[gutter.First..end].ToLookup(line => line.Left < gutter.X);
        Placed[][] parts = [lines[..gutter.First], [.. sides[true]], [.. sides[false]], lines[end..]];
        return parts.SelectMany(Order);
    }

    /// <summary>Each stretch of the page in which no line crosses x.</summary>
    private static IEnumerable<Gutter> GuttersAt(float x, Placed[] lines, float height)
    {
        for (int first = 0, end = 0; end <= lines.Length; end++)
        {
            bool crosses = end < lines.Length && lines[end].Left < x && lines[end].Right > x;
            if (end == lines.Length || crosses || (end > 0 && lines[end].Middle - lines[end - 1].Middle > (1 + SectionGap) * height))
            {
                ILookup<bool, Placed> sides = lines[first..end].ToLookup(line => line.Left < x);
                yield return new Gutter(x, first, end - first, Math.Min(RunningLines(sides[true]), RunningLines(sides[false])));
                first = crosses ? end + 1 : end;
            }
        }

        // A side that is mostly short cells is part of a table.
        static int RunningLines(IEnumerable<Placed> side) =>
            side.Sum(line => line.IsRunningText ? line.Characters : -line.Characters) > 0 ? side.Count(line => line.IsRunningText) : 0;
    }

    private static IEnumerable<TextLine[]> RowByRow(Placed[] lines)
    {
        for (int first = 0, end = 1; first < lines.Length; end++)
        {
            Placed top = lines[first];
            if (end == lines.Length || lines[end].Middle - top.Middle > RowTolerance * Math.Max(top.Line.Height, lines[end].Line.Height))
            {
                yield return [.. lines[first..end].OrderBy(line => line.Left).Select(line => line.Line)];
                first = end;
            }
        }
    }
}
