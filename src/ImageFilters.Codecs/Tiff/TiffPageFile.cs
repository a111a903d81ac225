namespace ImageFilters.Codecs;

/// <summary>
/// A TIFF of one page, with only the tags that its pixels need. The libraries are given such files, so no odd tag reaches them.
/// </summary>
internal sealed class TiffPageFile : IDisposable
{
    private readonly TiffPage page;
    private readonly MemoryStream file;
    private readonly TagWriter writer;
    private readonly List<long> offsets = [], lengths = [];

    /// <summary>It starts with the page's own layout, uncompressed.</summary>
    public TiffPageFile(TiffPage page, double segmentBytes)
    {
        double length = segmentBytes + 10.0 * page.SegmentsAPlane * page.Planes + (page[TiffField.ColourMap]?.Length ?? 0) + 1024;
        this.page = page;
        file = length <= Array.MaxLength
            ? new MemoryStream((int)length)
            : throw new ImageException(ImageFault.ImageTooLarge, "A page is too large: over 2 GB.");
        writer = new TagWriter(file, page.Tiff.IsBigEndian);
        Tags[TiffField.Width] = Tag.OfLongs(page.Width);
        Tags[TiffField.Height] = Tag.OfLongs(page.Height);
        Tags[TiffField.SamplesPerPixel] = Tag.OfShorts(page.Samples);
        Tags[TiffField.PlanarConfiguration] = Tag.OfShorts(page.Planes > 1 ? 2 : 1);
        Tags[TiffField.TileWidth] = page.IsTiled ? Tag.OfLongs(page.SegmentWidth) : null;
        Tags[page.IsTiled ? TiffField.TileLength : TiffField.RowsPerStrip] = Tag.OfLongs(page.SegmentHeight);
        Describe(TiffCoding.None, page.Photometric, page.Bits);
    }

    public TagTree Tags { get; } = new();

    public void Describe(TiffCoding coding, Photometric photometric, int bits)
    {
        Tags[TiffField.Compression] = Tag.OfShorts((int)coding);
        Tags[TiffField.Photometric] = Tag.OfShorts((int)(photometric == Photometric.Mask ? Photometric.BlackIsZero : photometric));
        Tags[TiffField.BitsPerSample] = Tag.OfShorts([.. Enumerable.Repeat<long>(bits, page.Samples)]);
        Tags[TiffField.YCbCrSubsampling] = photometric == Photometric.YCbCr
            ? Tag.OfShorts(page.Subsampling.Across, page.Subsampling.Down)
            : null;
    }

    public void Add(ReadOnlySpan<byte> segment)
    {
        offsets.Add(writer.Append(segment));
        lengths.Add(segment.Length);
    }

    public void Dispose() => file.Dispose();

    public ArraySegment<byte> Finish()
    {
        Tags[page.IsTiled ? TiffField.TileOffsets : TiffField.StripOffsets] = Tag.OfLongs([.. offsets]);
        Tags[page.IsTiled ? TiffField.TileByteCounts : TiffField.StripByteCounts] = Tag.OfLongs([.. lengths]);
        writer.Point(TagWriter.FirstPointerAt, writer.Write(Tags).At);
        return new ArraySegment<byte>(file.GetBuffer(), 0, (int)file.Length);
    }
}
