namespace ImageFilters.Codecs;

/// <summary>One upright picture, and what was left behind in reading it.</summary>
internal sealed record DecodedPage(RasterImage Image, IReadOnlyList<string> Warnings);

/// <summary>
/// Decodes a file's pages one at a time, and holds none of their pixels. All that can be checked without decoding is checked first.
/// </summary>
internal sealed class PageReader
{
    private readonly ImageFormat format;
    private readonly EncodedFile file;
    private readonly ImageOrigin origin;
    private readonly HashSet<string> warned = [];

    public PageReader(ImageFormat format, EncodedFile file, ImageOrigin origin, int? frame, CancellationToken cancellation)
    {
        int count = file.Pages.Count;
        if (frame > count)
        {
            throw new ImageException(ImageFault.FrameNotFound, $"There is no frame {frame}: the file has {count}.");
        }

        if (file.IsAnimated && frame is null)
        {
            throw new ImageException(ImageFault.AnimatedImage, $"It is animated, with {count} frames. Pick one with Import-Image -Frame.");
        }

        if (frame is { } picked && !IsPicture(file.Pages[picked - 1]))
        {
            throw new ImageException(
                ImageFault.NotAnImage, $"Page {frame} is not a single scanned picture, and only such pages can be read.");
        }

        (this.format, this.file) = (format, file);
        this.origin = origin with
        {
            PageCount = count,
            IsPicked = frame is not null,
            ContentHash = file.ContentHash,
            Document = file.Document,
        };
        Numbers = frame is { } only ? [only] : [.. Enumerable.Range(1, count).Where(number => IsPicture(file.Pages[number - 1]))];
        foreach (int number in Numbers)
        {
            cancellation.ThrowIfCancellationRequested();
            ImageReader.Translating(format, () => Checked(number));
        }
    }

    /// <summary>The pages to read, from 1.</summary>
    public IReadOnlyList<int> Numbers { get; }

    /// <summary>What all its pictures' origins share.</summary>
    public ImageOrigin Origin => origin;

    /// <inheritdoc cref="EncodedFile.NoPicture"/>
    public ImageException? NoPicture => file.NoPicture;

    /// <summary>All the file's pages, with those that are no pictures.</summary>
    public int PageCount => file.Pages.Count;

    public static void CheckSize(int width, int height)
    {
        if (width < 1 || height < 1)
        {
            throw new InvalidDataException($"its header gives a size of {width}x{height}");
        }
    }

    /// <summary>A warning that an earlier page has given is not given again.</summary>
    public DecodedPage Read(int number, CancellationToken cancellation)
    {
        RasterImage image = ImageReader.Translating(format, () => Finish(file.Pages[number - 1].Decode(cancellation)));
        string[] ofFile = file.Warning is { } warning && !origin.IsPicked ? [warning] : [];
        lock (warned)
        {
            string[] warnings = [.. ofFile.Concat(Losses.Warnings(image.Metadata)).Where(warned.Add)];
            return new DecodedPage(image.WithOrigin(origin with { Page = number }), warnings);
        }
    }

    private static bool IsPicture(EncodedPage page) => !ReferenceEquals(page, EncodedPage.NoPicture);

    private EncodedPage Checked(int number)
    {
        EncodedPage page = file.Pages[number - 1];
        double pixels = (double)page.Width * page.Height;
        PixelLimit.Check(Math.Max(pixels, page.DecodedPixels), origin.MaxMegapixels, Numbers.Count > 1 ? $"Page {number}" : "The picture");
        CheckSize(page.Width, page.Height);
        page.Check?.Invoke();
        return pixels <= page.MostPixels
            ? page
            : throw new EndOfStreamException($"it is too short for the {page.Width}x{page.Height} pixels that its header claims");
    }

    private RasterImage Finish(RasterImage stored)
    {
        var facts = new SourceFacts(MetadataLimits.Check(stored.Metadata));
        ImageMetadata metadata = Losses.InReading(stored, facts.Exif) with
        {
            Dpi = facts.Dpi,
            Orientation = facts.Orientation,
            Info = facts.ToInfo(stored.Geometry.StoredWidth, stored.Geometry.StoredHeight, file.Pages.Count),
        };

        return Turning.Upright(stored.WithMetadata(metadata), facts.Orientation);
    }
}
