using System.Drawing;

namespace ImageFilters;

/// <summary>
/// Borders so thin that they are closed over like strokes, and the tips of wedges of bed:
/// the outermost pixels are dark for longer than any letter is, and paper follows further in.
/// </summary>
internal sealed class ThinBorders
{
    /// <summary>In cells.</summary>
    private const int Shortest = 15, Thickest = 2 * Paper.StrokeRadius + 1;

    /// <summary>Shares of the paper's level: a dark border, and a pale frame, which must go round to be told from a shaded band.</summary>
    private const float Dark = 0.8f, Pale = 0.94f;

    /// <summary>A pale frame runs along this share of so many sides.</summary>
    private const double WholeSide = 0.9, FrameSides = 2;

    /// <summary>Of a side. A shorter line in its middle is more likely a rule that the picture's border runs through.</summary>
    private const double LongShare = 1.0 / 3;

    /// <summary>Of a border's length. If more of it goes on inward, it is the edge of a figure.</summary>
    private const double MostInFigure = 0.2;

    private readonly ReducedPage page;
    private readonly Paper paper;
    private readonly Map bed, grey;
    private readonly float darkShare;

    private ThinBorders(ReducedPage page, Paper paper, Map bed, float darkShare) =>
        (this.page, this.paper, this.bed, grey, this.darkShare) = (page, paper, bed, page.Grey, darkShare);

    public static void AddTo(Map bed, ReducedPage page, Paper paper)
    {
        foreach (Border border in new ThinBorders(page, paper, bed, Dark).FindAll())
        {
            bed.Set(border.Cells, 1);
        }

        Border[] frame = [.. new ThinBorders(page, paper, bed, Pale).FindAll().Where(border => border.ShareOfSide > WholeSide)];
        if (frame.Length >= FrameSides)
        {
            bed.Set([.. frame.SelectMany(border => border.Cells)], 1);
        }
    }

    private IEnumerable<Border> FindAll() =>
        Follow(new Point(0, 0), along: new Size(1, 0), inward: new Size(0, 1))
        .Concat(Follow(new Point(0, grey.Height - 1), along: new Size(1, 0), inward: new Size(0, -1)))
        .Concat(Follow(new Point(0, 0), along: new Size(0, 1), inward: new Size(1, 0)))
        .Concat(Follow(new Point(grey.Width - 1, 0), along: new Size(0, 1), inward: new Size(-1, 0)));

    /// <summary>The borders among the runs of dark pixels along one side.</summary>
    private IEnumerable<Border> Follow(Point start, Size along, Size inward)
    {
        double sideLength = along.Width * grey.Width + along.Height * grey.Height;
        for (Point first = start, end; IsInside(first); first = end + along)
        {
            List<(Point Start, int? Depth)> columns = [];
            for (end = first; IsDark(end); end += along)
            {
                columns.Add((end, DepthAt(end, inward)));
            }

            int inFigure = columns.Count(column => column.Depth is null && !bed.Has(CellOf(column.Start)));
            if (columns.Count < Shortest * page.GreyPerCell || inFigure >= MostInFigure * columns.Count)
            {
                continue;
            }

            int[] cells = CellsOf(columns, inward);
            bool isLong = columns.Count > LongShare * sideLength || first == start || !IsInside(end);
            if (columns.Exists(column => bed.Has(CellOf(column.Start))) || (isLong && BedFinder.IsGrey(cells, page, paper, below: 1)))
            {
                yield return new Border(cells, columns.Count / sideLength);
            }
        }
    }

    /// <summary>How many dark pixels lead inward, or null if they go on too far or end in a figure.</summary>
    private int? DepthAt(Point start, Size inward)
    {
        (int depth, int most) = (0, Thickest * page.GreyPerCell);
        while (depth < most && IsDark(start + depth * inward))
        {
            depth++;
        }

        Point beyond = start + (depth + Paper.StrokeRadius * page.GreyPerCell) * inward;
        return depth < most && IsInside(beyond) && paper.Cells.Has(CellOf(beyond)) ? depth : null;
    }

    /// <summary>In a corner, the dark pixels go on along the next side's border. Such a column is as deep as most others.</summary>
    private int[] CellsOf(List<(Point Start, int? Depth)> columns, Size inward)
    {
        int[] depths = [.. columns.Select(column => column.Depth).OfType<int>().Order()];
        int? usual = depths.Length > 0 ? depths[depths.Length / 2] : null;
        int corner = Thickest * page.GreyPerCell;
        bool IsInCorner(Point point) =>
            Math.Min(point.X, grey.Width - point.X) < corner && Math.Min(point.Y, grey.Height - point.Y) < corner;
        List<int> cells = [];
        foreach ((Point start, int? own) in columns)
        {
            if ((own ?? (IsInCorner(start) ? usual : null)) is int depth)
            {
                cells.AddRange(Enumerable.Range(0, depth + page.GreyPerCell / 2).Select(step => CellOf(start + step * inward)));
            }
        }

        return [.. cells];
    }

    private int CellOf(Point point) => page.CellOf(point.X, point.Y);

    private bool IsInside(Point point) => new Rectangle(0, 0, grey.Width, grey.Height).Contains(point);

    private bool IsDark(Point point) => IsInside(point) && grey[point.X, point.Y] < darkShare * paper.Grey[CellOf(point)];

    private readonly record struct Border(int[] Cells, double ShareOfSide);
}
