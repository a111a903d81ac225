namespace ImageFilters.Codecs;

/// <summary>What is to change on a source's page.</summary>
/// <param name="Old">Its picture.</param>
/// <param name="Geometry">Of the picture that the pipeline gave for it.</param>
/// <param name="Picture">What takes the old one's place; null if that stays.</param>
internal sealed record PageChange(PdfPicture Old, ImageGeometry Geometry, PageLayer? Picture)
{
    /// <summary>What is drawn over the picture, such as invisible text.</summary>
    public IReadOnlyList<PageLayer> Overlays { get; init; } = [];

    /// <summary>Null if the page keeps its size and its space.</summary>
    public PageMove? Move { get; } = PageMove.Of(Old, Geometry);

    public PicturePlacing Placing { get; } = new(Old, Geometry);

    /// <summary>Where the pixels lie on the new page.</summary>
    public Affine PixelsToPage => Move?.PixelsToPage ?? Placing.NearlyToPage;

    /// <summary>The new picture lacks a part of the old one's image, and the text there must go with it.</summary>
    public bool LosesPixels => Picture is not null && (Geometry.IsCropped || !Old.IsWhole);

    /// <summary>Whether what lay at a place on the old page stays. On a margin, it does for as long as it is on the paper.</summary>
    public bool Keeps(double x, double y)
    {
        (double X, double Y) moved = Move?.Locate(x, y) ?? (x, y);
        bool wasOnImage = PageBox.Unit.Mapped(Old.Drawing.State.Map).Holds(x, y);
        return wasOnImage ? Placing.Keeps(x, y) : (Move?.Paper ?? Old.Page.Shown).Holds(moved.X, moved.Y);
    }
}
