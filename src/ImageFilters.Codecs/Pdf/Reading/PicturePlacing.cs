namespace ImageFilters.Codecs;

/// <summary>How the pixels of a page's picture lie on that page, after whatever has been done to the picture.</summary>
internal sealed class PicturePlacing
{
    private readonly ImageGeometry geometry;

    /// <summary>From the stored picture's pixels to the page's space, and back.</summary>
    private readonly Affine storedToPage, pageToStored;

    public PicturePlacing(PdfPicture picture, ImageGeometry geometry)
    {
        this.geometry = geometry;
        storedToPage = Affine.Scaling((double)picture.Width / geometry.StoredWidth, (double)picture.Height / geometry.StoredHeight)
            .Then(picture.ToPage);
        pageToStored = storedToPage.Inverse;
    }

    /// <summary>The nearest map without perspective, which is exact for a picture that has none.</summary>
    public Affine NearlyToPage => geometry.Map.Inverse.Then(storedToPage);

    public (double X, double Y) ToPixels(double x, double y)
    {
        (x, y) = pageToStored.Apply(x, y);
        return geometry.Locate(x, y);
    }

    public (double X, double Y) ToPage(double x, double y)
    {
        (x, y) = geometry.LocateStored(x, y);
        return storedToPage.Apply(x, y);
    }

    /// <summary>Whether the picture still has the pixel at a place on the page.</summary>
    public bool Keeps(double x, double y)
    {
        ((double across, double down), (double column, double row)) = (pageToStored.Apply(x, y), ToPixels(x, y));
        (double left, double top, double right, double bottom) = geometry.Kept;
        return new PageBox(left, top, right, bottom).Holds(across, down)
            && new PageBox(0, 0, geometry.Width, geometry.Height).Holds(column, row);
    }
}
