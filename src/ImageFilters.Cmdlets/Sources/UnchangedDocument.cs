using ImageFilters.Cmdlets;

namespace ImageFilters;

/// <summary>
/// A PDF that has no picture to give: its pages are typed, or those that are scans are blank. Where Export-Image may write it as a PDF,
/// this goes down the pipeline in the pictures' stead, so that the file is not left behind.
/// </summary>
public sealed class UnchangedDocument
{
    private readonly ImageException? noPicture;

    /// <param name="origin">It carries the document.</param>
    /// <param name="noPicture">Why it has no picture; null if they were all blank.</param>
    internal UnchangedDocument(SourceOrigin origin, ImageException? noPicture) => (Origin, this.noPicture) = (origin, noPicture);

    public string Name => Path.GetFileName(SourcePath) ?? "image";

    public string BaseName => Path.GetFileNameWithoutExtension(Name);

    public string? SourcePath => Origin.Path;

    public int PageCount => Origin.PageCount;

    internal SourceOrigin Origin { get; }

    internal SourceDocument Content => Origin.Document ?? throw new InvalidOperationException("It is no document.");

    public override string ToString() => Name;

    /// <summary>For a command that can do nothing with it.</summary>
    internal void Refuse(IMessages messages)
    {
        if (noPicture is null)
        {
            messages.Warn(Origin.Label, "All its scanned pages are blank, so it is left out. Export it as PDF to keep its other pages.");
        }
        else
        {
            messages.Fail(Origin.Label, noPicture);
        }
    }
}
