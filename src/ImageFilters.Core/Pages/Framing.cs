using System.Drawing;

namespace ImageFilters;

/// <summary>Which part of a straightened page is kept.</summary>
internal static class Framing
{
    /// <summary>In cells: what is left beside print that lies beyond the page's own frame.</summary>
    private const int PrintMargin = 2;

    /// <summary>In cells: dust, and slivers of the sheet's edge, are not worth a larger frame.</summary>
    private const int LargestSpeck = 2, SliverRadius = 2;

    /// <summary>The picture's own frame, drawn in to the sheet if the bed is cropped, and let out wherever it would cut print or a figure.</summary>
    public static Rectangle Choose(RasterImage image, PageAnalysis analysis, Affine map, bool cropsBed)
    {
        (Paper paper, Map bed, int side) = (analysis.Paper, analysis.Bed, analysis.Page.CellSide);
        var own = new Rectangle(0, 0, image.Width, image.Height);
        Map figures = bed.Or(paper.Cells).Inverted().Opened(SliverRadius);
        Map content = paper.Ink.Or(figures).Except(bed);
        Map print = content.KeepComponents(part => part.Area > LargestSpeck);

        Rectangle sheet = BoundsOf(bed.Where(i => !cropsBed || !bed.Has(i)), side, own, map);
        Rectangle printed = BoundsOf(print.Dilated(PrintMargin), side, own, map);
        Rectangle frame = Rectangle.Intersect(sheet, printed.IsEmpty ? own : Rectangle.Union(own, printed));
        return frame.Width > 0 && frame.Height > 0 ? frame : own;
    }

    /// <summary>The box around what a map makes of the marked cells. Only the ends of each row can decide it.</summary>
    private static Rectangle BoundsOf(Map cells, int side, Rectangle picture, Affine map)
    {
        Rectangle bounds = Rectangle.Empty;
        for (int y = 0; y < cells.Height; y++)
        {
            (int first, int last) = (cells.Row(y).IndexOf(1), cells.Row(y).LastIndexOf(1));
            if (first >= 0)
            {
                Rectangle row = Rectangle.Intersect(picture, new Rectangle(first * side, y * side, (last + 1 - first) * side, side));
                (double left, double top, double right, double bottom) = map.Bounds(row.X, row.Y, row.Width, row.Height);
                row = Rectangle.FromLTRB((int)Math.Floor(left), (int)Math.Floor(top), (int)Math.Ceiling(right), (int)Math.Ceiling(bottom));
                bounds = bounds.IsEmpty ? row : Rectangle.Union(bounds, row);
            }
        }

        return bounds;
    }
}
