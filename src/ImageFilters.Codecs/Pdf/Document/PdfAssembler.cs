using System.Runtime.CompilerServices;

namespace ImageFilters.Codecs;

/// <summary>Writes the document around the pictures: the source's own, if the pages are those of one PDF, and else a new one.</summary>
internal sealed class PdfAssembler(Stream file, PdfOutput output, WriteRequest request, IReadOnlySet<PictureKind> pictures)
{
    /// <summary>
    /// A source with a blank page never gets all its pictures, so the oldest is copied once so many bytes of them are waiting.
    /// </summary>
    private const long MostWaitingBytes = 256 << 20;

    private readonly PageOrder order = new(request.Combines);
    private readonly CombinedCatalog combined = new(output, request);
    private readonly List<SourcePages> waiting = [];

    /// <summary>The sources whose other pages have been taken. It keeps none of them in memory.</summary>
    private readonly ConditionalWeakTable<PdfSource, object?> begun = [];

    private string version = "1.7";
    private bool hasOnlyOneSource = true;

    public void AddNew(ImageOrigin? origin, OutputReference page)
    {
        hasOnlyOneSource = false;
        order.Add(page, origin?.Page ?? 1, origin?.Part ?? 1);
    }

    /// <summary>Gives the pages that a picture will join. It is called before that picture is written.</summary>
    public SourcePages Open(PdfSource source, ImageOrigin origin) =>
        waiting.FindLast(taken => taken.Source == source && !taken.Has(origin.Page, origin.Part))
        ?? Begin(source, request.Combines && origin.Path is { } path ? $"The PDF '{Path.GetFileName(path)}'" : "The PDF", origin.IsPicked);

    public void Take(SourcePages taken, ImageOrigin origin, PageChange? change) =>
        order.Add(taken.Take(origin.Page, (origin.Part, origin.PartCount), output.Reserve(), change).Reference, origin.Page, origin.Part);

    public void AddWithoutPictures(PdfSource source)
    {
        if (source.OtherPages.Any() && !begun.TryGetValue(source, out _))
        {
            SourcePages taken = Begin(source, "The PDF", isPicked: false);
            taken.All.ToList().ForEach(page => order.Add(page.Reference, page.Page.Number, page.Part));
        }
    }

    public void Finish()
    {
        if (hasOnlyOneSource && waiting is [var only] && (only.TakesOtherPages || !only.LacksPages))
        {
            Naming(only, () => FinishAsSource(only));
            return;
        }

        waiting.ToList().ForEach(CopyIntoNew);
        IToken? information = request.StripMetadata ? null : output.Add(Tokens.Dictionary(("Producer", new StringToken("ImageFilters"))));
        List<OutputReference> pages = order.ToList();
        Close(combined.Finish(pages).Changed(("PageLabels", order.Labels())), PdfClaims.MarkAlone(request), information, identity: null);
    }

    private static void Naming(SourcePages taken, Action copy) => PdfFaults.Naming(
        () =>
        {
            copy();
            return taken;
        },
        taken.Name);

    private SourcePages Begin(PdfSource source, string name, bool isPicked)
    {
        hasOnlyOneSource = order.Count == 0;
        output.Security = hasOnlyOneSource && !request.Combines ? source.Objects.Security : output.Security;
        waiting.FindAll(earlier => earlier.IsComplete).ForEach(CopyIntoNew);
        while (waiting.Sum(earlier => earlier.Source.Objects.Length) > MostWaitingBytes)
        {
            CopyIntoNew(waiting[0]);
        }

        var taken = new SourcePages(source, name, takesOtherPages: !isPicked && begun.TryAdd(source, null));
        foreach (int number in taken.TakesOtherPages ? source.OtherPages : [])
        {
            taken.Take(number, (1, 1), output.Reserve(), change: null);
        }

        waiting.Add(taken);
        return taken;
    }

    private void CopyIntoNew(SourcePages taken) => Naming(taken, () =>
    {
        waiting.Remove(taken);
        PdfObjects objects = taken.Source.Objects;
        CheckPermissions(taken, isChanged: taken.HasChanges);
        order.Place(taken);
        version = string.CompareOrdinal(objects.Version, version) > 0 ? objects.Version : version;
        var claims = new PdfClaims(taken, request);
        claims.WarnOfSignature();
        claims.GiveUpAll("its pages go into a new document");

        var copy = new SourceCopy(taken, output, request, isWhole: false);
        copy.QueuePages();
        combined.Add(copy);
        copy.Copier.Finish(request.Cancellation);
    });

    private void FinishAsSource(SourcePages taken)
    {
        PdfObjects objects = taken.Source.Objects;
        order.Place(taken);
        bool hasSamePages = !taken.LacksPages && !taken.HasSplitPages
            && order.ToList().SequenceEqual(taken.All.Select(page => page.Reference));
        bool isAsItWas = hasSamePages && !taken.HasChanges, isScrubbed = request.StripMetadata || request.RemoveLocation;
        var claims = new PdfClaims(taken, request);

        // Only the very same bytes keep a signature valid, and that matters more than the mark.
        if (isAsItWas && !isScrubbed && (!claims.ChangesMark || claims.IsSigned || objects.Security is { AllowsChanges: false }))
        {
            file.SetLength(file.Position = 0);
            objects.CopyTo(file, request.Cancellation);
            return;
        }

        CheckPermissions(taken, isChanged: !isAsItWas || isScrubbed);
        claims.WarnOfSignature();
        (byte[]? xmp, DictionaryToken? information) = claims.Revise(pictures, isAsItWas);
        var copy = new SourceCopy(taken, output, request, isWhole: true);
        copy.QueuePages();
        DictionaryToken root = objects.Catalog.Dictionary.Without("Metadata");
        IToken copiedRoot = copy.Copier.Translate(hasSamePages ? root : root.Changed(("PageLabels", order.Labels())));
        IToken? copiedInformation = information is null ? null : copy.Copier.Put(output.Reserve(), information);
        copy.Copier.Finish(request.Cancellation);

        bool needsNewerVersion = pictures.Any(kind => kind.Bits == 16) && string.CompareOrdinal(objects.Version, "1.5") < 0;
        version = needsNewerVersion ? "1.5" : objects.Version;
        Close(copiedRoot as DictionaryToken, xmp, copiedInformation, objects.Trailer["ID"][0].Token as StringToken);
    }

    private static void CheckPermissions(SourcePages taken, bool isChanged)
    {
        if (taken.Source.Objects.Security is { } security && !(isChanged ? security.AllowsChanges : security.AllowsCopying))
        {
            throw PdfSecurity.Forbids(isChanged ? "changing it" : "copying its pages", taken.Name);
        }
    }

    private void Close(DictionaryToken? root, byte[]? xmp, IToken? information, IToken? identity)
    {
        List<OutputReference> pages = order.Count > 0 ? order.ToList() : throw new InvalidOperationException("A PDF needs a page.");
        output.Put(output.PageTree, Tokens.Dictionary(
            ("Type", Tokens.Name("Pages")), ("Kids", Tokens.Array(pages)), ("Count", Tokens.Number(pages.Count))));
        IToken? metadata = xmp is null ? null : output.Add(PdfClaims.XmpEntries, xmp);
        output.Put(output.Catalog, root.Changed(("Type", Tokens.Name("Catalog")), ("Pages", output.PageTree), ("Metadata", metadata)));
        output.Finish(information, version, identity);
    }
}
