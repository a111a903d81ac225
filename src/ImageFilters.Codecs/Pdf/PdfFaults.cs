namespace ImageFilters.Codecs;

/// <summary>
/// Words what is wrong with a PDF that is found out after it was opened, as when an object is first parsed for being copied.
/// Only the exceptions that are thrown on purpose are taken for faults of the file.
/// </summary>
internal static class PdfFaults
{
    /// <param name="work">Reads from a PDF.</param>
    /// <param name="subject">The PDF, where several are involved.</param>
    public static T Naming<T>(Func<T> work, string subject = "The PDF")
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or NotSupportedException)
        {
            throw Named(error, subject);
        }
    }

    public static ImageException Named(Exception error, string subject = "The PDF") => (error, error.Message.TrimEnd('.')) switch
    {
        (ImageException named, _) => named,
        (NotSupportedException, var cause) => new(ImageFault.UnsupportedFeature, $"{subject} has what is not supported: {cause}.", error),
        (EndOfStreamException, var cause) => new(ImageFault.TruncatedImage, $"{subject} is truncated: {cause}.", error),
        (_, var cause) => new(ImageFault.DamagedImage, $"{subject} is damaged: {cause}.", error),
    };
}
