namespace ImageFilters.Codecs;

/// <summary>A picture or a form that a page draws in register with the pixels that the pipeline gave for it.</summary>
/// <param name="Reference">To it, in the output or in the page's source.</param>
/// <param name="ToPixels">From its own space, which for a picture is the unit square, to those pixels.</param>
internal sealed record PageLayer(IToken Reference, Affine ToPixels)
{
    /// <summary>For data that holds the picture as its file stored it.</summary>
    public static PageLayer AsStored(IToken reference, ImageGeometry geometry) =>
        new(reference, PdfMatrix.ToUnitSquare(geometry.StoredWidth, geometry.StoredHeight).Inverse.Then(geometry.Map));

    /// <summary>Adds it to a page's resources, and gives the operators that draw it.</summary>
    public string Draw(PageResources resources, Affine pixelsToPage) =>
        $"q {PdfText.Of(ToPixels.Then(pixelsToPage))} cm /{resources.Add("XObject", Reference)} Do Q\n";
}
