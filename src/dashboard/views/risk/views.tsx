import { bookView } from "../../components/book-view.tsx";
import type { View } from "../../navigation.ts";
import { CapitalCards, CapitalFields } from "../committee/capital.tsx";
import { ChangeCard } from "../committee/change.tsx";
import { GuaranteesCard } from "../committee/guarantees.tsx";
import { NewLoanCard } from "../committee/new-loan.tsx";
import { Obligors } from "../committee/obligors.tsx";
import { Report } from "../committee/report.tsx";
import { Portfolio } from "./view.tsx";

export const PORTFOLIO_VIEWS: View[] = [
  {
    path: "portfolio",
    title: "Risk",
    Content: bookView("Portfolio", "What the book could lose, on whom, and how a default would spread.", Portfolio),
  },
  {
    path: "obligors",
    title: "Obligors",
    Content: bookView("Obligors", "Who owes what, and each one’s part of the risk.", Obligors),
  },
  {
    path: "capital",
    title: "Capital",
    Content: bookView("Capital", "Economic and regulatory capital, the allowance, and large exposures.", (book) => (
      <>
        <CapitalFields {...book} />
        <CapitalCards {...book} />
      </>
    )),
  },
  {
    path: "guarantees",
    title: "Guarantees",
    Content: bookView("Guarantees", "What the book’s guarantees save, and what they may cost.", GuaranteesCard),
  },
  {
    path: "changes",
    title: "Changes",
    Content: bookView("Changes", "Why the risk has moved, and what a new loan would add.", (book) => (
      <>
        <ChangeCard {...book} />
        <NewLoanCard {...book} />
      </>
    )),
  },
  {
    path: "report",
    title: "Report",
    Content: bookView("Report", "For the committee: a workbook to download, and a report to print.", Report),
  },
];
