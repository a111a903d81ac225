namespace ImageFilters.Codecs;

/// <summary>Moves an annotation, a link or a form field with the print that it lies on.</summary>
internal static class AnnotationMover
{
    private const int NoRotateFlag = 16;

    private static readonly string[] PointLists = ["QuadPoints", "Vertices", "L", "CL"];

    public static DictionaryToken Moved(PdfValue annotation, PageMove move)
    {
        PageBox? rectangle = PageBox.Of(annotation["Rect"]);
        Affine map = rectangle is { } around ? move.Near((around.Left + around.Right) / 2, (around.Bottom + around.Top) / 2) : move.Map;
        DictionaryToken moved = annotation.Dictionary.Changed(
            PointLists.Where(key => annotation[key].IsArray).Select(key => (key, (IToken?)Moved(annotation[key].Numbers, move))));
        if (annotation["InkList"].IsArray)
        {
            moved = moved.With("InkList", Tokens.Array(annotation["InkList"].Items.Select(stroke => Moved(stroke.Numbers, move))));
        }

        if (annotation["Subtype"].Name == "Widget" && Quarters(map) is not 0 and var quarters)
        {
            // A viewer draws a field anew when it is filled in, at this angle.
            int degrees = ((annotation["MK"]["R"].Integer ?? 0) + 90 * quarters) % 360;
            moved = moved.With("MK", annotation["MK"].Dictionary.Changed(("R", Tokens.Number(degrees))));
        }

        if (rectangle is not { } box)
        {
            return moved;
        }

        if (((annotation["F"].Integer ?? 0) & NoRotateFlag) != 0)
        {
            (double left, double top) = map.Apply(box.Left, box.Top);
            return moved.With("Rect", Tokens.Numbers(left, top - box.Height, left + box.Width, top));
        }

        return moved.Changed(
            ("Rect", Tokens.Numbers(box.Mapped(move.Locate).Numbers)), ("AP", Appearances(annotation["AP"], box, map, levels: 2)));
    }

    private static ArrayToken Moved(double[] points, PageMove move) =>
        Tokens.Numbers(points.Chunk(2).Select(point => move.Locate(point[0], point[^1])).SelectMany(point => new[] { point.X, point.Y }));

    /// <summary>Anticlockwise, on a page whose y axis points up.</summary>
    private static int Quarters(Affine map) => (int)Math.Round(Math.Atan2(map.YX, map.XX) / (Math.PI / 2)) & 3;

    /// <summary>They are listed by the mouse's state, and then perhaps by the field's.</summary>
    private static IToken Appearances(PdfValue listed, PageBox box, Affine map, int levels)
    {
        if (listed.IsStream)
        {
            return Turned(listed, box, map);
        }

        return listed.Dictionary is null || levels == 0
            ? listed.Written
            : Tokens.Dictionary(listed.Keys.Select(key => (key, (IToken?)Appearances(listed[key], box, map, levels - 1))));
    }

    /// <summary>
    /// A viewer stretches an appearance to its annotation's upright rectangle, so any turn must be in the appearance's own matrix.
    /// </summary>
    private static IToken Turned(PdfValue appearance, PageBox box, Affine map)
    {
        Affine matrix = PdfMatrix.Of(appearance["Matrix"].Numbers);
        if (PageBox.Of(appearance["BBox"])?.Mapped(matrix) is not { IsEmpty: false } drawn)
        {
            return appearance.Written;
        }

        Affine fitted = matrix.Then(Affine.Scaling(box.Width / drawn.Width, box.Height / drawn.Height)).Then(map with { X0 = 0, Y0 = 0 });
        DictionaryToken entries = appearance.Dictionary.With("Matrix", Tokens.Numbers(PdfMatrix.Numbers(fitted)));
        return (StreamToken)appearance.Token with { Dictionary = entries };
    }
}
