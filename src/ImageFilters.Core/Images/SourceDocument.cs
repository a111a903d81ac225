namespace ImageFilters;

/// <summary>A file that holds more than its pictures, as a PDF does. Its pictures carry it, so that it can be written again around them.</summary>
internal abstract class SourceDocument
{
    /// <summary>How many of its pages are pictures. The others keep their numbers, and never enter a pipeline.</summary>
    public abstract int PictureCount { get; }

    /// <summary>True where a page has more to show than its picture, such as a note or a filled field, and so is never blank.</summary>
    public virtual bool HasMoreThanPicture(int page) => false;

    /// <summary>True where a page that is a picture has text already, as after OCR.</summary>
    public virtual bool HasText(int page) => false;

    /// <summary>
    /// One of its pictures without what the page's annotations hide, for whatever shows or reads the picture apart from its page.
    /// Throws an <see cref="ImageException"/> if a cover cannot be drawn.
    /// </summary>
    public virtual RasterImage Covered(RasterImage picture, CancellationToken cancellation) => picture;
}
