using System.Drawing;

namespace ImageFilters;

/// <summary>
/// Borders so thin that they are closed over like strokes, and the tips of wedges of bed:
/// the outermost pixels are dark for longer than any letter is, and paper follows further in.
/// </summary>
internal sealed class ThinBorders(ReducedPage page, Paper paper)
{
    /// <summary>In cells.</summary>
    private const int Shortest = 15, Thickest = 2 * Paper.StrokeRadius + 1;

    private readonly Map grey = page.Grey;
    private readonly int side = page.GreyPerCell;

    public void AddTo(Map bed)
    {
        Follow(bed, new Point(0, 0), along: new Size(1, 0), inward: new Size(0, 1));
        Follow(bed, new Point(0, grey.Height - 1), along: new Size(1, 0), inward: new Size(0, -1));
        Follow(bed, new Point(0, 0), along: new Size(0, 1), inward: new Size(1, 0));
        Follow(bed, new Point(grey.Width - 1, 0), along: new Size(0, 1), inward: new Size(-1, 0));
    }

    private void Follow(Map bed, Point start, Size along, Size inward)
    {
        for (Point first = start, end; IsInside(first); first = end + along)
        {
            List<int> cells = [];
            (int length, int inFigure, bool meetsBed) = (0, 0, false);
            for (end = first; IsDark(end); end += along, length++)
            {
                meetsBed |= bed.Has(CellOf(end));
                inFigure += AddColumn(cells, end, inward) || bed.Has(CellOf(end)) ? 0 : 1;
            }

            // A short line in the middle of a side is more likely a rule that the picture's border runs through.
            bool isLong = length > (along.Width * grey.Width + along.Height * grey.Height) / 3 || first == start || !IsInside(end);
            if (length >= Shortest * side && inFigure < 0.2 * length && (meetsBed || (isLong && BedFinder.IsGrey(cells, page, paper, below: 1))))
            {
                bed.Set([.. cells], 1);
            }
        }
    }

    /// <summary>Adds the dark cells from the border inward, unless they go on too far or end in a figure.</summary>
    private bool AddColumn(List<int> cells, Point place, Size inward)
    {
        int depth = 0;
        while (depth < Thickest * side && IsDark(place + depth * inward))
        {
            depth++;
        }

        Point beyond = place + (depth + Paper.StrokeRadius * side) * inward;
        if (depth == Thickest * side || !IsInside(beyond) || !paper.Cells.Has(CellOf(beyond)))
        {
            return false;
        }

        cells.AddRange(Enumerable.Range(0, depth + side / 2).Select(step => CellOf(place + step * inward)));
        return true;
    }

    private int CellOf(Point place) => page.CellOf(place.X, place.Y);

    private bool IsInside(Point place) => new Rectangle(0, 0, grey.Width, grey.Height).Contains(place);

    private bool IsDark(Point place) => IsInside(place) && grey[place.X, place.Y] < 0.8 * paper.Grey[CellOf(place)];
}
