namespace ImageFilters.Codecs;

/// <summary>Writes a file a page at a time, and holds none of their pixels. It is for one thread at a time.</summary>
internal abstract class PageWriter
{
    public abstract void Add(RasterImage page);

    /// <summary>
    /// Takes the pages that are no pictures from a document none of whose pictures will come: it has none, or all are blank.
    /// Only a format with <see cref="FormatAbilities.Document"/> can.
    /// </summary>
    public virtual void AddWithoutPictures(SourceDocument document) => throw new NotSupportedException();

    /// <summary>
    /// Completes the file, and leaves the stream at its end. The pages are in the order of their numbers, whatever order they came in,
    /// unless the request <see cref="WriteRequest.Combines"/>.
    /// </summary>
    public abstract void Finish();
}
