namespace ImageFilters.Codecs;

/// <summary>
/// What becomes of a page whose picture has been turned, straightened or cropped: it gets the picture's new size, with the margins that
/// it had, and all that lay on the picture moves with it.
/// </summary>
internal sealed class PageMove
{
    private readonly PicturePlacing placing;

    private PageMove(PdfPicture picture, ImageGeometry geometry)
    {
        (placing, IsAffine) = (new PicturePlacing(picture, geometry), geometry.IsAffine);
        Affine toOld = placing.NearlyToPage;
        (double across, double down) = (double.Hypot(toOld.XX, toOld.YX), double.Hypot(toOld.XY, toOld.YY));
        (double width, double height) = (geometry.Width * across, geometry.Height * down);
        var upright = new Affine(across, 0, 0, 0, -down, height);

        Affine turn = Affine.Of(QuarterTurns.Nearest(toOld.Inverse.Then(upright)), 0, 0);
        (PageBox outer, PageBox inner) = (picture.Page.Shown.Mapped(turn), picture.Box.Mapped(turn));
        (double left, double bottom) = (Margin(inner.Left - outer.Left), Margin(inner.Bottom - outer.Bottom));
        Paper = new PageBox(0, 0, left + width + Margin(outer.Right - inner.Right), bottom + height + Margin(outer.Top - inner.Top));
        PixelsToPage = upright.Then(Affine.Shift(left, bottom));
        Map = toOld.Inverse.Then(PixelsToPage);

        static double Margin(double gap) => gap > PageBox.Slack ? gap : 0;
    }

    /// <summary>The new page.</summary>
    public PageBox Paper { get; }

    public Affine PixelsToPage { get; }

    /// <summary>False if a perspective has been corrected. Then <see cref="Map"/> is right only near the middle.</summary>
    public bool IsAffine { get; }

    /// <summary>From the old page's space to the new one's.</summary>
    public Affine Map { get; }

    /// <summary>Null where the picture covers what it did, the way it did, in however many pixels.</summary>
    public static PageMove? Of(PdfPicture picture, ImageGeometry geometry) =>
        geometry.SinceReading() is { IsTurned: false, IsCropped: false } ? null : new PageMove(picture, geometry);

    /// <summary>Where a place on the old page is on the new one.</summary>
    public (double X, double Y) Locate(double x, double y)
    {
        (x, y) = placing.ToPixels(x, y);
        return PixelsToPage.Apply(x, y);
    }

    /// <summary>The map that is right around a place: the tangent of <see cref="Locate"/>, over a step of one point.</summary>
    public Affine Near(double x, double y)
    {
        ((double X, double Y) here, (double X, double Y) right, (double X, double Y) up) =
            (Locate(x, y), Locate(x + 1, y), Locate(x, y + 1));
        var tangent = new Affine(right.X - here.X, up.X - here.X, here.X, right.Y - here.Y, up.Y - here.Y, here.Y);
        return IsAffine ? Map : Affine.Shift(-x, -y).Then(tangent);
    }
}
