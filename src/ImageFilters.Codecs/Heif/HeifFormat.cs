using System.Text;

namespace ImageFilters.Codecs;

/// <summary>HEIC and AVIF: one container, with HEVC or AV1 inside.</summary>
internal abstract class HeifFormat : CompanionFormat
{
    public override FileHeader ReadHeader(FileBytes file)
    {
        var picture = new HeifPicture(file);
        return new FileHeader(picture.Transform.Crop.Width, picture.Transform.Crop.Height, 1, () => ReadMetadata(picture));
    }

    public override EncodedFile Open(byte[] data)
    {
        CheckInstalled();
        var picture = new HeifPicture(new FileBytes(data));
        ImageMetadata metadata = ReadMetadata(picture);
        var page = new EncodedPage(picture.Transform.CodedWidth, picture.Transform.CodedHeight, DecodeStored)
        {
            MostPixels = picture.IsWhole ? double.PositiveInfinity : 0,
        };
        return new EncodedFile([page]) { IsMarkedAsResult = ResultMark.IsIn(metadata.Xmp) };

        RasterImage DecodeStored(CancellationToken cancellation)
        {
            RasterImage image =
                new HeifPixels(picture, (file, mostPixels) => DecodePixels(file, mostPixels, cancellation), cancellation).Read();
            picture.Hdr?.ToneMap(image.Samples, image.Layout, cancellation);
            return new RasterImage(image.Layout, image.Samples, metadata);
        }
    }

    /// <summary>The main brand, and then the others that the file type box lists; none if the file starts otherwise.</summary>
    protected static string[] Brands(ReadOnlySpan<byte> header)
    {
        int length = header.Length >= 12 && header[4..].StartsWith("ftyp"u8)
            ? (int)Math.Clamp(ReadUInt32BigEndian(header), 12, header.Length)
            : 0;
        return length == 0 ? [] : [.. Encoding.Latin1.GetString(header[8..length]).Chunk(4).Select(brand => new string(brand))];
    }

    private ImageMetadata ReadMetadata(HeifPicture picture)
    {
        ImageMetadata metadata = picture.ReadMetadata(Name);
        ExifBlock? tags = ExifBlock.Parse(metadata.Exif);
        HeifTransform boxes = picture.Transform;

        // Converters that write no box for the turn leave it to the tag, unless they have turned the
        // pixels, which the tags' old size shows.
        long? oldShape = tags?.Details?[TiffField.PixelXDimension]?.Number() - tags?.Details?[TiffField.PixelYDimension]?.Number();
        bool tagDecides = !boxes.StatesOrientation && !(oldShape * ((long)boxes.Crop.Width - boxes.Crop.Height) < 0);
        return metadata with { Dpi = tags?.Dpi, Orientation = tagDecides ? tags?.Orientation ?? 1 : boxes.Orientation };
    }
}

internal sealed class HeicFormat : HeifFormat
{
    public override string Name => "HEIC";

    public override IReadOnlyList<string> Extensions { get; } = [".heic", ".heif", ".hif"];

    public override FormatAbilities Abilities => FormatAbilities.None;

    public override ImageFormat WrittenAs => Jpeg;

    protected override string Coder => "Heic";

    public override bool Recognises(ReadOnlySpan<byte> header) =>
        Brands(header) is [['h', 'e', ..] or "mif1" or "mif2" or "msf1", ..] && !Avif.Recognises(header);

    public override FilePieces Encode(RasterImage image, int? quality, WriteRequest request) =>
        throw new NotSupportedException("there is no encoder for it.");
}
