namespace ImageFilters.Codecs;

/// <summary>Gives each page that is taken its annotations, links and form fields.</summary>
internal sealed class PageAnnotations(SourceCopy copy, PdfOutput output)
{
    public IToken? Of(TakenPage taken)
    {
        IList<TakenPage> parts = copy.Pages.PartsOf(taken.Page.Number);
        List<IToken> kept = [];
        foreach (PdfValue annotation in taken.Page.Entries["Annots"].Items.Where(annotation => annotation.Token is DictionaryToken))
        {
            PdfValue destination = annotation["A"]["S"].Name == "GoTo" ? annotation["A"]["D"] : annotation["Dest"];
            bool isLink = annotation["Subtype"].Name == "Link";
            if (isLink && (copy.Destinations.LeadsNowhere(destination) || !LiesOn(annotation, taken)))
            {
                continue;
            }

            // A note is never lost, wherever it lies. A cover that spans two parts must be on both, but a field can be on one only.
            PdfValue anchor = annotation["Subtype"].Name == "Popup" ? annotation["Parent"].Or(annotation) : annotation;
            if (taken == (parts.FirstOrDefault(part => LiesOn(anchor, part)) ?? parts[0]))
            {
                kept.Add(Moved(annotation, taken));
            }
            else if (annotation["Subtype"].Name is not ("Widget" or "Popup") && LiesOn(annotation, taken))
            {
                kept.Add(copy.Copier.Put(output.Reserve(), Placed(annotation, taken).Without("Popup", "StructParent", "NM")));
            }
        }

        return kept.Count > 0 ? Tokens.Array(kept) : null;
    }

    private static bool LiesOn(PdfValue annotation, TakenPage taken) =>
        taken.Change?.Move is not { } move || PageBox.Of(annotation["Rect"]) is not { IsEmpty: false } box
        || !box.Mapped(move.Locate).Within(move.Paper).IsEmpty;

    private static DictionaryToken Placed(PdfValue annotation, TakenPage taken) =>
        (taken.Change?.Move is { } move ? AnnotationMover.Moved(annotation, move) : annotation.Dictionary)
        .Changed(("P", annotation["P"].IsNull ? null : taken.Reference));

    private IToken Moved(PdfValue annotation, TakenPage taken)
    {
        if (taken.Change is null || annotation.Reference is not { } reference)
        {
            return taken.Change is null ? annotation.Written : Placed(annotation, taken);
        }

        copy.Copier.Substitute(reference, Placed(annotation, taken));
        return reference;
    }
}
