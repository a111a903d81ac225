using System.Text;

namespace ImageFilters.Codecs;

/// <summary>HEIC and AVIF: one container, with HEVC or AV1 inside.</summary>
internal abstract class HeifFormat : CompanionFormat
{
    public override FileHeader ReadHeader(FileBytes file)
    {
        var picture = new HeifPicture(file);
        return new FileHeader(picture.Width, picture.Height, 1, () => ReadMetadata(picture));
    }

    public override EncodedFile Open(byte[] data)
    {
        CheckInstalled();
        var picture = new HeifPicture(new FileBytes(data));
        ImageMetadata metadata = ReadMetadata(picture);
        var page = new EncodedPage(picture.CodedWidth, picture.CodedHeight, DecodeUpright) { MostPixels = picture.IsWhole ? double.PositiveInfinity : 0 };
        return new EncodedFile([page]) { IsMarkedInPlace = InPlaceMark.IsIn(metadata.Xmp) };

        RasterImage DecodeUpright(CancellationToken cancellation)
        {
            (PixelLayout layout, byte[] samples, _) = Decode(data, (long)picture.CodedWidth * picture.CodedHeight, cancellation);
            (int width, int height) = picture.Orientation >= 5 ? (layout.Height, layout.Width) : (layout.Width, layout.Height);
            var image = new RasterImage(layout, samples, metadata) { Geometry = new ImageGeometry(width, height, picture.Orientation) };
            return metadata.Encoding?.Colours == 1 ? SampleConverter.Convert(image, layout with { Channels = layout.HasAlpha ? 2 : 1 }, [], cancellation) : image;
        }
    }

    /// <summary>The main brand, and then the others that the file type box lists; none if the file starts otherwise.</summary>
    protected static string[] Brands(ReadOnlySpan<byte> header)
    {
        int length = header.Length >= 12 && header[4..].StartsWith("ftyp"u8) ? (int)Math.Clamp(ReadUInt32BigEndian(header), 12, header.Length) : 0;
        return length == 0 ? [] : [.. Encoding.Latin1.GetString(header[8..length]).Chunk(4).Select(brand => new string(brand))];
    }

    private ImageMetadata ReadMetadata(HeifPicture picture)
    {
        ImageMetadata metadata = picture.ReadMetadata(Name);
        byte[]? exif = ExifOf(metadata.Exif);
        ExifBlock? tags = ExifBlock.Parse(exif);

        // Converters that write no box for the turn leave it to the tag, unless they have turned the pixels, which the tags' old size shows.
        long? oldShape = tags?.Details?[TiffField.PixelXDimension]?.Number() - tags?.Details?[TiffField.PixelYDimension]?.Number();
        bool tagDecides = !picture.StatesOrientation && !(oldShape * ((long)picture.Width - picture.Height) < 0);
        return metadata with { Exif = exif, Dpi = tags?.Dpi, Orientation = tagDecides ? tags?.Orientation ?? 1 : picture.Orientation };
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

    public override ReadOnlyMemory<byte> Encode(RasterImage image, int? quality, WriteRequest request) =>
        throw new NotSupportedException("there is no encoder for it.");
}

internal sealed class AvifFormat : HeifFormat
{
    public override string Name => "AVIF";

    public override IReadOnlyList<string> Extensions { get; } = [".avif"];

    public override FormatAbilities Abilities => Writable;

    /// <summary>What most decoders take in one piece.</summary>
    public override int MaxSide => 16384;

    protected override string Coder => "Avif";

    public override bool Recognises(ReadOnlySpan<byte> header) => Brands(header) switch
    {
        ["avif" or "avis", ..] => true,
        ["mif1" or "mif2" or "msf1", .. var others] => others.Contains("avif") || others.Contains("avis"),
        _ => false,
    };
}
