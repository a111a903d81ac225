using System.IO.Hashing;
using Sdcb.SimdCodecs.Abstractions;

namespace ImageFilters.Codecs;

/// <summary>The pictures of one file, and what was left behind in reading them.</summary>
internal sealed record DecodedFile(IReadOnlyList<RasterImage> Pages, IReadOnlyList<string> Warnings);

/// <summary>Bytes to upright pictures. Whatever is wrong with the bytes ends in an <see cref="ImageException"/>.</summary>
internal static class ImageReader
{
    private const int HeaderBytes = 1 << 18;

    /// <summary>Reads every page, or only <paramref name="frame"/> (from 1). A file is read whole or not at all.</summary>
    public static DecodedFile Read(Stream file, ImageOrigin origin, int? frame = null, CancellationToken cancellation = default)
    {
        (ImageFormat format, EncodedFile encoded) = Open(file, origin.MaxMegapixels, cancellation);
        int count = encoded.Pages.Count;
        if (frame > count)
        {
            throw new ImageException(ImageFault.FrameNotFound, $"There is no frame {frame}: the file has {count}.");
        }

        if (encoded.IsAnimated && frame is null)
        {
            throw new ImageException(ImageFault.AnimatedImage, $"It is animated, with {count} frames. Pick one with Import-Image -Frame.");
        }

        int[] numbers = frame is { } only ? [only] : [.. Enumerable.Range(1, count)];
        PixelLimit.Check(
            numbers.Select(number => encoded.Pages[number - 1]).Sum(page => (double)page.Width * page.Height),
            origin.MaxMegapixels,
            numbers.Length > 1 ? $"The file, with its {count} pages," : "The picture");

        List<string> warnings = [.. encoded.Warnings];
        RasterImage[] pages = Translating(format, () => numbers
            .Select(number => Decode(encoded.Pages[number - 1], warnings, cancellation)
                .WithOrigin(origin with { Page = number, PageCount = count, IsPicked = frame is not null, ContentHash = encoded.ContentHash }))
            .ToArray());
        return new DecodedFile(pages, [.. warnings.Distinct()]);
    }

    /// <summary>Reads a file's container and decodes no pixels.</summary>
    public static (ImageFormat Format, EncodedFile File) Open(Stream file, double maxMegapixels, CancellationToken cancellation)
    {
        byte[] header = new byte[Math.Min(file.Length, HeaderBytes)];
        file.ReadExactly(header);
        ImageFormat format = ImageFormat.All.FirstOrDefault(format => format.Recognises(header)) ?? throw ForeignContent.Describe(header);
        if (file.Length > header.Length)
        {
            PixelLimit.Check(Translating(format, () => format.PeekPixels(header, file)), maxMegapixels, "The picture");
        }

        byte[] data = ReadAll(file, cancellation);
        return (format, Translating(format, () => format.Open(data)) with { ContentHash = XxHash3.HashToUInt64(data) });
    }

    private static byte[] ReadAll(Stream file, CancellationToken cancellation)
    {
        const int Piece = 1 << 22;
        byte[] data = file.Length <= Array.MaxLength
            ? GC.AllocateUninitializedArray<byte>((int)file.Length)
            : throw new ImageException(ImageFault.ImageTooLarge, "The file is too large: over 2 GB.");
        file.Position = 0;
        for (Span<byte> rest = data; !rest.IsEmpty; rest = rest[Math.Min(Piece, rest.Length)..])
        {
            cancellation.ThrowIfCancellationRequested();
            file.ReadExactly(rest[..Math.Min(Piece, rest.Length)]);
        }

        return data;
    }

    private static RasterImage Decode(EncodedPage page, List<string> warnings, CancellationToken cancellation)
    {
        if (page.Width < 1 || page.Height < 1)
        {
            throw new InvalidDataException($"its header gives a size of {page.Width}x{page.Height}");
        }

        if ((double)page.Width * page.Height > page.MostPixels)
        {
            throw new EndOfStreamException($"it is too short for the {page.Width}x{page.Height} pixels that its header claims");
        }

        ImageMetadata metadata = page.Metadata;
        if (IccProfile.ColourSpace(metadata.IccProfile) == IccProfile.Cmyk)
        {
            warnings.Add("Its CMYK colours were converted to RGB without its colour profile, which is dropped; they may be off.");
            metadata = metadata with { IccProfile = null };
        }

        return Upright(page.Decode(cancellation).WithMetadata(metadata), page.Orientation);
    }

    private static RasterImage Upright(RasterImage image, int orientation)
    {
        if (orientation is < 2 or > 8)
        {
            return image;
        }

        bool turned = orientation >= 5;
        PixelLayout layout = turned ? image.Layout with { Width = image.Height, Height = image.Width } : image.Layout;
        byte[] samples = layout.Allocate();
        PixelTransform.Orient(image.Samples, image.Width, image.Height, image.Layout.RowBytes, layout.ToPixelFormat(), (ImageOrientation)orientation, samples, layout.RowBytes);
        return new RasterImage(layout, samples, turned && image.Metadata.Dpi is { } dpi ? image.Metadata with { Dpi = (dpi.Y, dpi.X) } : image.Metadata);
    }

    /// <summary>A decoder fed arbitrary bytes can throw anything, and to the user all of it means the same: this file.</summary>
    private static T Translating<T>(ImageFormat format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (ImageException or OperationCanceledException or OutOfMemoryException or IOException) or EndOfStreamException)
        {
            string cause = error.Message.TrimEnd('.');
            bool cutShort = error is EndOfStreamException || cause.Contains("truncated", StringComparison.OrdinalIgnoreCase);
            throw error is NotSupportedException ? new ImageException(ImageFault.UnsupportedFeature, $"This kind of {format.Name} is not supported: {cause}.", error)
                : cutShort ? new ImageException(ImageFault.TruncatedImage, $"The {format.Name} is truncated: {cause}.", error)
                : new ImageException(ImageFault.DamagedImage, $"The {format.Name} is damaged: {cause}.", error);
        }
    }
}
