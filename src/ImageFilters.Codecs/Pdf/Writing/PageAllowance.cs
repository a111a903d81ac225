namespace ImageFilters.Codecs;

/// <summary>
/// Shares the bytes that a PDF may take among its pictures: each gets an equal part of what the earlier ones have left.
/// The number of pictures that are combined is not known beforehand, so there the limit is only checked.
/// </summary>
internal sealed class PageAllowance(WriteRequest request)
{
    /// <summary>Room for a page's own objects, and for the document's.</summary>
    private const int BytesAPage = 1000;

    private long spent;
    private int count;
    private long? otherBytes;

    public bool Holds(RasterImage page, long bytes) => !(bytes > ShareOf(page));

    public void Spend(long bytes) => (spent, count) = (spent + bytes, count + 1);

    public PictureCoding Encode(RasterImage page)
    {
        PictureCoding coding = PictureCoding.Of(page, request);
        if (ShareOf(page) is { } share && coding.Data.Length > share)
        {
            coding = Shrunk(page, share) ?? coding;
        }

        Spend(coding.Data.Length);
        return coding;
    }

    public void Check(long fileBytes)
    {
        if (fileBytes > request.MaxBytes)
        {
            throw TooManyBytes($"it takes {fileBytes} bytes or more, over the {request.MaxBytes} of -MaxBytes");
        }
    }

    private static ImageException TooManyBytes(string cause) => new(
        ImageFault.MaxBytesExceeded,
        $"As PDF {cause}. Shrink its pages first with Set-ImageSize, make them black and white with Optimize-Scan, or lower -Quality.");

    private PictureCoding? Shrunk(RasterImage page, long share)
    {
        try
        {
            return PictureCoding.Within(share, page, request);
        }
        catch (ImageException error) when (error.Fault == ImageFault.MaxBytesExceeded)
        {
            throw TooManyBytes($"its pages do not fit the {request.MaxBytes} bytes of -MaxBytes, even at quality 1");
        }
    }

    private long? ShareOf(RasterImage page)
    {
        if (request.MaxBytes is not { } most || request.Combines)
        {
            return null;
        }

        int pictures = page.Origin is { IsPicked: false } origin ? origin.PictureCount * origin.PartCount : 1;
        otherBytes ??= BytesAPage * (pictures + 1L) + BesidePictures(page);
        return (most - otherBytes - spent) / Math.Max(1, pictures - count);
    }

    private static long BesidePictures(RasterImage page)
    {
        if (page.Origin is not { Document: PdfSource source, IsPicked: false })
        {
            return page.Metadata.IccProfile?.Length ?? 0;
        }

        IEnumerable<PdfImage> images = source.Pictures.Select(picture => picture.Drawing.Image).DistinctBy(image => image.Written);
        return source.Objects.Length - images.Sum(image => (long)image.StoredBytes);
    }
}
