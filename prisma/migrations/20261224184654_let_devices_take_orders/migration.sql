-- AlterTable
ALTER TABLE "devices" ADD COLUMN     "takes_orders" BOOLEAN NOT NULL DEFAULT false;
