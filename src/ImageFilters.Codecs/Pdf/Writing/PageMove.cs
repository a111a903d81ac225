namespace ImageFilters.Codecs;

/// <summary>
/// What becomes of a page whose picture has been turned, straightened or cropped: it gets the picture's new size, with the margins that
/// it had, and all that lay on the picture moves with it.
/// </summary>
/// <param name="Map">From the old page's space to the new one's.</param>
/// <param name="Paper">The new page.</param>
internal sealed record PageMove(Affine Map, PageBox Paper)
{
    /// <summary>From the pixels of the picture as it is now to the old page's space.</summary>
    public static Affine PixelsToOldPage(PdfPicture picture, ImageGeometry geometry) =>
        geometry.Map.Inverse.Then(Affine.Scaling((double)picture.Width / geometry.StoredWidth, (double)picture.Height / geometry.StoredHeight))
            .Then(picture.ToPage);

    /// <summary>Null where the picture covers what it did, the way it did, in however many pixels.</summary>
    public static PageMove? Of(PdfPicture picture, ImageGeometry geometry)
    {
        if (geometry.SinceReading() is { IsTurned: false, IsCropped: false })
        {
            return null;
        }

        Affine toOld = PixelsToOldPage(picture, geometry);
        (double across, double down) = (double.Hypot(toOld.XX, toOld.YX), double.Hypot(toOld.XY, toOld.YY));
        (double width, double height) = (geometry.Width * across, geometry.Height * down);
        Affine map = toOld.Inverse.Then(new Affine(across, 0, 0, 0, -down, height));

        Affine turn = Affine.Of(QuarterTurns.Nearest(map), 0, 0);
        (PageBox outer, PageBox inner) = (picture.Page.Shown.Mapped(turn), picture.Box.Mapped(turn));
        (double left, double bottom) = (Margin(inner.Left - outer.Left), Margin(inner.Bottom - outer.Bottom));
        var paper = new PageBox(0, 0, left + width + Margin(outer.Right - inner.Right), bottom + height + Margin(outer.Top - inner.Top));
        return new PageMove(map.Then(Affine.Shift(left, bottom)), paper);

        static double Margin(double gap) => gap > PageBox.Slack ? gap : 0;
    }
}
