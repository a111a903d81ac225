namespace ImageFilters.Codecs;

internal sealed class TiffPageWriter(Stream file, WriteRequest request) : PageWriter
{
    /// <summary>A TIFF must state a resolution; this is the one that readers assume.</summary>
    private const double UnknownDpi = 72;

    private readonly List<Directory> directories = [];
    private TagWriter? writer;

    public override void Add(RasterImage page)
    {
        if (directories.Count == PixelLimit.MaxPages)
        {
            string message = $"It would have too many pages: over the limit of {PixelLimit.MaxPages} for one file. Write several files.";
            throw new ImageException(ImageFault.ImageTooLarge, message);
        }

        directories.Add(ImageWriter.Translating(ImageFormat.Tiff, () => Write(ImageWriter.Fit(page, ImageFormat.Tiff, request))));
        if (writer?.Length > request.MaxBytes)
        {
            throw QualitySearch.TooManyBytes(ImageFormat.Tiff, writer.Length, request);
        }
    }

    public override void Finish()
    {
        long pointerAt = TagWriter.FirstPointerAt;
        foreach ((_, long at, long nextPointerAt) in directories.OrderBy(directory => directory.Order))
        {
            writer?.Point(pointerAt, at);
            pointerAt = nextPointerAt;
        }

        file.Position = writer?.Length ?? throw new InvalidOperationException("A TIFF needs a page.");
    }

    private Directory Write(RasterImage page)
    {
        ImageMetadata metadata = page.Metadata;
        ExifBlock exif = ExifBlock.Parse(metadata.Exif) ?? new ExifBlock(new TagTree());

        // The first page gives the file its byte order, and only its maker note can keep the position that its offsets count on.
        if (writer is not null && !exif.Unpin())
        {
            request.Dropped.Add("a later page's maker note");
        }

        writer ??= new TagWriter(file, exif.IsBigEndian, exif.MakerNote);
        TagTree tags = exif.Main;
        tags.Remove([.. tags.Tags.Keys.Where(TiffMetadata.IsWritersOwn)]);
        exif.SetDpi(metadata.Dpi ?? (UnknownDpi, UnknownDpi));
        tags[TiffField.IccProfile] = Block(TagType.Undefined, metadata.IccProfile);
        tags[TiffField.Xmp] = Block(TagType.Byte, metadata.Xmp);
        tags[TiffField.Iptc] = Block(TagType.Undefined, metadata.Iptc);
        tags[TiffField.PhotoshopResources] = Block(TagType.Byte, metadata.PhotoshopResources);
        TiffStrips.Write(page, writer, tags, request.Cancellation);
        (long at, long nextPointerAt) = writer.Write(tags, exif.MakerNote?.At);
        return new Directory(request.Combines ? (directories.Count, 1) : (page.Page, page.Origin?.Part ?? 1), at, nextPointerAt);

        static Tag? Block(TagType type, byte[]? bytes) => bytes is { Length: > 0 } ? Tag.OfBytes(type, bytes) : null;
    }

    private sealed record Directory((int Page, int Part) Order, long At, long NextPointerAt);
}
