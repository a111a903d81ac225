namespace ImageFilters.Cmdlets;

/// <summary>A command that makes a new picture, or several, from each that it is given.</summary>
public abstract class ImageFilterCommand : ImagePathCommand
{
    /// <summary>Why the parameters do not go together; null if they do.</summary>
    private protected virtual string? Conflict => null;

    /// <summary>False where even a tiny picture could be much work, or would not reach the code that takes the time.</summary>
    private protected virtual bool WarmsUp => true;

    protected sealed override void BeginProcessing()
    {
        if (Conflict is { } conflict)
        {
            RefuseParameter(conflict, null);
        }

        if (WarmsUp)
        {
            WarmUp.Once(GetType(), image => Apply(image));
        }
    }

    /// <summary>Null for an empty page that is left out on purpose.</summary>
    private protected abstract RasterImage? Apply(RasterImage image);

    /// <summary>For a command that cuts a picture into parts.</summary>
    private protected virtual IReadOnlyList<RasterImage> ApplyAll(RasterImage image) => Apply(image) is { } result ? [result] : [];

    private protected sealed override void ProcessDocument(UnchangedDocument document) => WriteObject(document);

    private protected sealed override void ProcessImage(RasterImage image)
    {
        // Only now has PowerShell let go of the picture before.
        GarbageBudget.CollectIfSpent(image.Samples.Length);
        IReadOnlyList<RasterImage>? results = Attempt(image, () => ApplyAll(image));
        if (results is [])
        {
            LeaveOut(image);
        }

        foreach (RasterImage result in results ?? [])
        {
            foreach (ImageStep step in result.History.GetSteps().Skip(image.History.Count))
            {
                WriteVerbose($"{NameWithPage(result)}: {step.Words.Sentences} History: {step}");
            }

            WriteObject(result);
        }
    }

    private static string NameWithPage(RasterImage image) => image.PageCount > 1 ? $"{image.Name}, page {image.Page}" : image.Name;

    private void LeaveOut(RasterImage page)
    {
        if (page.Origin?.Document?.HasMoreThanPicture(page.Page) == true)
        {
            WriteVerbose($"{NameWithPage(page)}: Kept as it is. Its scan is blank, but the page has a note or a form field.");
            WriteObject(page);
            return;
        }

        WriteVerbose($"{NameWithPage(page)}: Left out, since it is blank.");
        Ledger ledger = Intake.Drop(page, PageOutcome.Blank);
        if (page.Origin is SourceOrigin origin && ledger.Enter(origin) is { OtherPages: > 0, Outcome: SourceOutcome.Blank })
        {
            Intake.PassOn(new UnchangedDocument(origin, noPicture: null), ProcessDocument, this);
        }
    }
}
